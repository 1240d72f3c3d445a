#!/usr/bin/env bash
# Checks with actionlint our workflows, the one that `conclave init` writes, and those in the docs.
# Where actionlint is not on the PATH, it is installed from conda-forge into node_modules/.cache.
set -euo pipefail
cd "$(dirname "$0")/.."

version=1.7.12
prefix="$PWD/node_modules/.cache/actionlint-$version"
PATH="$PATH:$prefix/bin"

if ! command -v actionlint >/dev/null; then
  installer=$(command -v micromamba || command -v conda) || {
    echo 'The workflows were not checked. Put actionlint on the PATH, or micromamba or conda to install it.' >&2
    exit 2
  }
  "$installer" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "actionlint=$version"
fi

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
node --import tsx scripts/write-workflows.ts "$folder"
cd "$folder"
# With action.yml beside them, actionlint also checks the inputs and outputs that they use.
git init --quiet
# GitHub accepts `concurrency.queue` and the activity type `stacked`, which actionlint does not know yet.
actionlint -ignore 'unexpected key "queue" for "concurrency"' \
  -ignore 'invalid activity type "stacked" for "pull_request(_target)?"'
echo "actionlint accepts $(find .github/workflows -type f | wc -l) workflows."
