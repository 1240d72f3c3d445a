# Tags the version in package.json, on a commit that adds the Action's bundle to this one.
name: Release

on: workflow_dispatch

permissions:
  contents: write

jobs:
  release:
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: release
    steps:
      - uses: actions/checkout@v5
        with:
          # The tests and their dependencies run without the token.
          persist-credentials: false
          # With the tags at hand, a version that exists is refused with its remedy.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: bash .ci/run
      - run: npm run release -- "$GITHUB_REPOSITORY"
      - name: Push the tags
        env:
          GH_TOKEN: ${{ github.token }}
        # An exact version is never moved. The tag of its major version follows it.
        run: |
          version="v$(node --print "require('./package.json').version")"
          gh auth setup-git
          git push --atomic origin "refs/tags/$version" "+refs/tags/${version%%.*}"
