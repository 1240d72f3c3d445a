export const SOUND_PLAN = `---
status: active
---

# Export

## Requirements

- R1. Orders are written as CSV.
- R2. A route serves the file. The export timeout is 30 seconds.

## Implementation Units

### U1. Writer

**Requirements:** R1
**Dependencies:** None
**Files:**
- Create: \`src/csv.ts\`

**Test scenarios:**
- A comma is quoted.

### U2. Route

- **Requirements:** R2
- **Dependencies:** U1
- **Files:** modify \`src/routes.ts\`, \`src/csv.ts\`
- **Verification:** The download opens.

## Out of scope

- Spreadsheets.

## Open Questions

- Which delimiter suits Excel? Deferred to implementation.
`;

export const OTHER_STYLES = {
  RFC: `- Feature Name: streaming\n- Start Date: 2021-03-04\n\nSummary\n=======\n\nSee [motivation](#motivation) and [RFC 12][twelve]. Buckets live in R2.\n\n# Motivation\n\nThe \`TODO\` lint flags "TBD".\n\n# Unresolved questions\n\n- Should it be the default?\n\n[twelve]: https://example.com/12\n`,
  ADR: `# 7. Use queues\n\n## Status\n\nAccepted\n\n## Context\n\nThere are two options:\n\n1. Poll\n   - simple\n2. Queue\n\n## Decision\n\nRaise the poll interval of 5s to a poll interval of 60s.\n\n## Changelog\n\n- First draft\n`,
  'spec-kit tasks': `# Tasks: Albums\n\n## Phase 1: Setup\n\n- [ ] T001 Create the layout\n- [ ] T002 [P] Add src/models/album.py\n\n## Phase 2: Story 1\n\n**Independent Test**: An album opens.\n\n- [ ] T003 [US1] Add the service (depends on T001, T002)\n`,
  checklist: `# TODO\n\n- [x] Book the room\n- [ ] Step 1: write it\n- [ ] Step 2: ship it\n`,
  Spanish: `# Plan de exportación\n\n## Diseño\n\nTodo: el sistema entero. Ver [el diseño](#dise%C3%B1o).\n\n### Fase 1\n\n**Archivos:** \`src/nuevo.ts\`\n\n## Preguntas abiertas\n\n- ¿Quién paga?\n`,
};
