#!/usr/bin/env bash
# Commits the bundle on a detached head, so that it never reaches a branch, and tags that commit.
set -euo pipefail

version="v$(node --print "require('./package.json').version")"
git switch --quiet --detach
npm pkg set "repository=github:${GITHUB_REPOSITORY:?}"
npm run build
git add --force dist package.json
git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
  commit --quiet --message "Release $version"
git tag "$version"
git tag --force "${version%%.*}"
