#!/usr/bin/env bash
# Tags vX.Y.Z and vX on a commit that adds the Action's bundle to HEAD. That commit is made in a
# worktree of its own, so the bundle never reaches a branch and this checkout stays as it is.
# Usage: scripts/tag-release.sh OWNER/REPO
set -euo pipefail
cd "$(dirname "$0")/.."

refuse() {
  echo "tag-release: $1" >&2
  exit 2
}

repository=${1:-${GITHUB_REPOSITORY:-}}
version="v$(node --print "require('./package.json').version")"
major=${version%%.*}

[[ $repository =~ ^[[:alnum:]_.-]+/[[:alnum:]_.-]+$ ]] ||
  refuse 'Name the repository that will hold the tags: npm run release -- OWNER/REPO'
[[ $version =~ ^v[0-9]+\.[0-9]+\.[0-9]+$ ]] ||
  refuse "$version is not a final version, and every user of $major would get it. Set X.Y.Z in package.json."
[ -z "$(git status --porcelain --untracked-files=no)" ] ||
  refuse 'There are changes that the release would leave out. Commit them first.'
[ -z "$(git tag --list "$version")" ] ||
  refuse "$version exists, and an exact version is never moved. Raise the version in package.json."
[ -d node_modules/esbuild ] || refuse 'Nothing is installed to build with. Run "npm ci" first.'

worktree=$(mktemp -d)
git worktree add --quiet --detach "$worktree"
trap 'git worktree remove --force "$worktree"' EXIT
ln -s "$PWD/node_modules" "$worktree/node_modules"
(
  cd "$worktree"
  npm pkg set "repository=github:$repository"
  node scripts/build.js
  git add --force dist package.json
  git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
    commit --quiet --no-verify --no-gpg-sign --message "Release $version"
  git tag --no-sign "$version"
  git tag --no-sign --force "$major"
)
echo "Tagged $version and $major. To publish them:"
echo "git push --atomic origin refs/tags/$version +refs/tags/$major"
