# Read once, when the App is registered. Later changes are made in the App's settings on GitHub.
name: Conclave
description: Reviews pull requests with a panel of specialist reviewers.
url: https://www.npmjs.com/package/conclave-review
public: false

default_events:
  - pull_request
  - issue_comment
  - pull_request_review_comment
  - check_run
  - check_suite
  - merge_group
  - push

default_permissions:
  metadata: read
  # Fetches the commits under review.
  contents: read
  # Posts the summary and the inline comments.
  pull_requests: write
  # Hears of commands: GitHub sends comments on a pull request as comments on an issue.
  # Keeps the dashboard of plans, in repositories that set a schedule.
  issues: write
  # Reports the gate, and hears of re-runs.
  checks: write
  # Hears of merge groups.
  merge_queues: read
