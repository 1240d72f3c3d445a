version: 1
ignore: ['search/weights.js']
personas:
  always: [accessibility]
  never: [testing]
triage: confirm
rules:
  disable: [leftover-debugger]
instructions:
  - paths: ['billing/**']
    text: Amounts are whole cents.
skip:
  drafts: false
  authors: ['dependabot[bot]']
inline:
  max: 7
  min_severity: P3
budget:
  tokens: 900000
  batch_tokens: 20000
  reply_tokens: 4000
  concurrency: 3
  call_seconds: 100
  total_seconds: 700
gate:
  fail_on: P1
  on_incomplete: pass
stack:
  suggest: false
plans:
  paths: [design]
  schedule: 17 6 * * 1
allow_writes: true
todos:
  folder: work/todos
language: German
