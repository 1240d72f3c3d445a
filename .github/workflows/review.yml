name: Review

on:
  pull_request:
    types: [opened, reopened, ready_for_review, synchronize, edited]
  merge_group:

permissions:
  contents: read
  pull-requests: write
  statuses: write

jobs:
  conclave:
    if: github.event.action != 'edited' || github.event.changes.base
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: conclave-${{ github.event.pull_request.number || github.sha }}
    steps:
      # The reviewer is the default branch's Conclave, so a pull request's code never runs here.
      - uses: actions/checkout@v5
        with:
          ref: ${{ github.event.repository.default_branch }}
          persist-credentials: false
      - uses: ./
        with:
          model: ${{ vars.CONCLAVE_MODEL || 'none' }}
          api-key: ${{ secrets.CONCLAVE_API_KEY }}
