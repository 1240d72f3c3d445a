name: Conclave review
description: Reviews a pull request with a panel of specialist reviewers, and gates on what they find.
branding:
  icon: users
  color: purple

inputs:
  github-token:
    description: 'Needs "contents: read", "pull-requests: write" and "statuses: write".'
    default: ${{ github.token }}
  model:
    description: 'As provider:model, or "none" for rules only. Without it the review is incomplete.'
  api-key:
    description: The provider's key.
  base-url:
    description: The provider's endpoint, where it is not the usual one.
  model-fallback:
    description: Models to try in order when the first is gone, down or refuses, as provider:model with commas between.
  model-headers:
    description: A JSON object of extra request headers, as a gateway may want. Pass it from a secret.
  model-options:
    description: A JSON object of provider options or extra body fields.
  reasoning:
    description: How hard the model thinks, as low, medium or high.
  fail-on:
    description: P0, P1, P2, P3 or never. Overrides gate.fail_on in the settings.
  depth:
    description: quick, standard or thorough. Overrides depth in the settings.
  config:
    description: The path of the settings file on the base branch, in place of .github/conclave.yml.
  name:
    description: Gives this job a status ("conclave/NAME") and a summary of its own, where several jobs review one pull request.
  pull-request:
    description: The number of the pull request to review, for an event that has none of its own, such as workflow_dispatch.

outputs:
  verdict:
    description: ready, ready-with-fixes, not-ready or unknown.
  status:
    description: complete, partial or failed; skipped when no review was due.
  blocking-count:
    description: The number of findings that fail the gate.
  report-path:
    description: The report as a JSON file. Empty when there is no report.
  sarif-path:
    description: The report as a SARIF file. Empty when there is no report.
  ref:
    description: The ref that was reviewed, such as refs/pull/12/head, for a SARIF upload. Empty when there is no report.
  sha:
    description: The commit that was reviewed. Empty when there is no report.

runs:
  using: node24
  main: src/action/launcher.js
