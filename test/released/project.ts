// The repository that the release worked on. The fixtures name its commits, so nothing that goes
// into a commit here may change.
import { execFileSync } from 'node:child_process';
import { modelFinding } from '../support/panel-script.js';
import { CLEAN_ENVIRONMENT, TestRepository } from '../support/repository.js';

export const PLAN = 'docs/plans/totals.md';

const constants = (name: string) =>
  Array.from({ length: 230 }, (_, row) => `export const ${name}${row} = ${row};\n`).join('');

const MAIN = {
  '.github/conclave.yml': 'allow_writes: true\nplans:\n  schedule: 17 6 * * 1\n',
  '.github/CODEOWNERS': '/billing/ @example/billing\n/search/ @example/search\n',
  'billing/tax.js': 'export const tax = (net) => net * 0.2;\n',
  [PLAN]: `# Totals

## Acceptance criteria

- [ ] An invoice shows its mean price
- [ ] An empty invoice gives 0

## Implementation Units

### U1. Add up the prices

Prices are kept in cents.

**Files:**
- Modify: \`billing/tax.js\`

**Verification:** the sum is right.

### U2. Show the mean

**Dependencies:** U1
`,
};

const FEATURE: [string, Record<string, string>][] = [
  [
    'Add the rates',
    {
      'billing/rates.js': constants('rate'),
      'billing/tax.js': `${MAIN['billing/tax.js']}export const gross = (net) => net + tax(net);\n`,
      'billing/mean.js': 'export function mean(sum, prices) {\n  return sum / prices.length;\n}\n',
      'billing/round.js': 'export const round = (price) => Math.floor(price);\n',
    },
  ],
  [
    'Add the weights',
    {
      'search/weights.js': constants('weight'),
      'search/last.js': 'export const last = (hits) => hits[hits.length];\n',
      'search/rank.js': 'export const rank = (hits) => hits.sort();\n',
    },
  ],
  ['Take the last hit', { 'search/last.js': 'export const last = (hits) => hits.at(-1);\n' }],
];

/** What the model told the release, named by what became of it. */
export const FINDINGS = {
  open: modelFinding({
    file: 'billing/mean.js',
    line: 2,
    quote: '  return sum / prices.length;',
    severity: 'P0',
    fix: '  return prices.length === 0 ? 0 : sum / prices.length;',
    route: 'auto',
  }),
  dismissed: modelFinding({
    file: 'billing/round.js',
    quote: 'export const round = (price) => Math.floor(price);',
    title: 'Rounding always drops the fraction',
    why: 'Each price loses up to a cent, so invoices come out low. Round to the nearest.',
    severity: 'P0',
  }),
  fixed: modelFinding({
    file: 'search/last.js',
    quote: 'export const last = (hits) => hits[hits.length];',
    title: 'The index is one past the end',
    why: 'The last hit is always undefined. Subtract one from the index.',
  }),
  uncertain: modelFinding({
    file: 'search/rank.js',
    quote: 'export const rank = (hits) => hits.sort();',
    title: 'Sorting changes the array of the caller',
    why: 'Whoever passed the hits in sees them reordered. Sort a copy.',
  }),
  preExisting: modelFinding({
    file: 'billing/tax.js',
    quote: 'export const tax = (net) => net * 0.2;',
    title: 'One tax rate serves every country',
    why: 'Customers abroad are charged the wrong tax. Look the rate up.',
    severity: 'P2',
    pre_existing: true,
  }),
};

/** On branch `feature`, three commits ahead of `main`. */
export function createProject() {
  const repository = new TestRepository();
  const stream = [
    commit('main', 'Start', MAIN),
    'reset refs/heads/feature\nfrom refs/heads/main\n',
    ...FEATURE.map(([message, files]) => commit('feature', message, files)),
  ];
  const options = { cwd: repository.path, env: CLEAN_ENVIRONMENT, input: stream.join('\n') };
  execFileSync('git', ['fast-import', '--quiet'], options);
  repository.git('switch', '--quiet', '--force', 'feature');
  return repository;
}

function commit(branch: string, message: string, files: Record<string, string>) {
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}`;
  return [
    `commit refs/heads/${branch}`,
    'committer test <test@example.com> 1767225600 +0000',
    data(`${message}\n`),
    ...Object.entries(files).map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`),
  ].join('\n');
}
