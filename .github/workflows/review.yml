name: Review

on:
  pull_request:
    types: [opened, reopened, ready_for_review, synchronize, edited, labeled, unlabeled, stacked]
  issue_comment:
    types: [created]
  pull_request_review_comment:
    types: [created]
  merge_group:

permissions:
  contents: read
  issues: read
  pull-requests: write
  statuses: write

jobs:
  review:
    # No runner starts for an unrelated comment, or for an edit that keeps the base branch.
    if: >-
      (github.event.action != 'edited' || github.event.changes.base) &&
      (!github.event.issue || github.event.issue.pull_request) &&
      (!github.event.comment ||
      (contains(github.event.comment.body, '/review') && github.event.comment.user.type != 'Bot'))
    runs-on: ubuntu-latest
    timeout-minutes: 100
    concurrency:
      group: conclave-${{ github.event.pull_request.number || github.event.issue.number || github.sha }}
      # Without this a newer job cancels the one that waits, and its command is lost.
      queue: max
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
