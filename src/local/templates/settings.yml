# Conclave's settings, read from the base branch. Every key is optional.
version: 1

gate:
  # A finding of this severity or worse fails the gate: P0, P1, P2, P3 or never.
  fail_on: P0

# ignore: ['fixtures/']

# personas:
#   always: [security]
#   never: [maintainability]

# instructions:
#   - paths: [src/billing/]
#     text: Amounts are integer cents.
