import { expect, test } from '@jest/globals';
import { lines } from '../support/review.js';
import { hitsIn, SAVED } from './hits.js';

const TITLE = '${{ github.event.issue.title }}';
const FORK = [
  '- uses: actions/checkout@v4',
  '  with:',
  '    ref: ${{ github.event.pull_request.head.sha }}',
];
const TARGET = 'pull_request_target';

/** The first step is on line 5. */
function workflow(on: string, ...steps: string[]): string {
  return lines(
    `on: ${on}`,
    'jobs:',
    '  work:',
    '    steps:',
    ...steps.map((step) => `    ${step}`),
  );
}

async function hitsOf(head: Record<string, string>, base = {}, save = SAVED[0][1]) {
  const placed = (files: Record<string, string>) =>
    save(
      Object.fromEntries(
        Object.entries(files).map(([name, text]) => [`.github/workflows/${name}.yml`, text]),
      ),
    );
  const hits = await hitsIn(placed(head), placed(base));
  return hits.map((hit) => hit.replace(/^.*\/|\.yml/g, ''));
}

test.each(SAVED)(
  'untrusted text in a script is rated by who can send it (%s)',
  async (_name, save) => {
    const head = {
      a: workflow('issues', `- run: echo "${TITLE}"`),
      b: workflow(
        '[push, issue_comment]',
        '- run: |',
        '    ls',
        '    echo ${{ GitHub.Event.Comment.Body }}',
      ),
      c: workflow(
        'issues',
        '- uses: actions/github-script@v7',
        '  with:',
        `    script: log("${TITLE}")`,
      ),
      d: workflow('issues', '- env:', `    TITLE: ${TITLE}`, '  run: echo ${{ env.TITLE }}'),
      e: workflow('issues', "- if: github.actor == 'owner'", `  run: echo ${TITLE}`),
      f: workflow('pull_request', "- run: echo ${{ github.event.pull_request.body || 'none' }}"),
      g: workflow('pull_request', '- run: git push origin ${{ github.head_ref }}'),
      h: workflow('issues', "- run: echo '${{ toJSON(github.event) }}'"),
    };
    expect(await hitsOf(head, {}, save)).toEqual([
      ...['a:5 P0', 'b:7 P0', 'c:7 P0', 'd:7 P0', 'e:6 P1', 'f:5 P1', 'g:5 P2', 'h:5 P0'],
    ]);
  },
);

test('text that is passed safely, only tested or already there is no hit', async () => {
  const old = workflow('issues', `- run: echo ${TITLE}`);
  const head = {
    a: workflow('issues', '- run: echo "$TITLE"', '  env:', `    TITLE: ${TITLE}`),
    b: workflow('issues', "- run: echo ${{ contains(github.event.issue.title, 'x') }}"),
    c: workflow('issues', "- run: echo ${{ github.event.issue.body == '' && 'a' || 'b' }}"),
    d: workflow('issues', '- run: echo ${{ github.event.issue.number }}', `  # run: echo ${TITLE}`),
    e: workflow(
      'issues',
      `- name: ${TITLE}`,
      '  uses: some/action@v1',
      '  with:',
      `    run: ${TITLE}`,
    ),
    f: workflow(
      'issues',
      '- uses: actions/github-script@v7',
      '  with:',
      '    script: log(${{ toJSON(github.event.issue.title) }})',
    ),
    old: `${old}    - run: echo \${{ github.sha }}\n`,
  };
  expect(await hitsOf(head, { old })).toEqual([]);
});

test.each(SAVED)(
  "a fork's code blocks only where a stranger gets it run (%s)",
  async (_name, save) => {
    const head = {
      a: workflow(TARGET, ...FORK, '- run: npm ci'),
      b: workflow(TARGET, '- run: |', '    gh pr checkout 1', '    make test'),
      c: workflow(
        TARGET,
        ...FORK,
        "  if: contains(github.event.label.name, 'safe')",
        '- uses: ./setup',
      ),
      d: workflow(TARGET, ...FORK, '- run: git diff --stat'),
      e: workflow(TARGET, ...FORK, '    path: fork', '- run: npm ci'),
      switched: workflow(TARGET, ...FORK, '- run: npm ci'),
    };
    const base = { switched: workflow('pull_request', ...FORK, '- run: npm ci') };
    expect(await hitsOf(head, base, save)).toEqual([
      ...['a:7 P0', 'b:6 P0', 'c:7 P1', 'd:7 P2', 'e:7 P2', 'switched:1 P0'],
    ]);
  },
);

test("a checkout that no fork's code can reach with secrets is no hit", async () => {
  const head = {
    a: workflow('pull_request', ...FORK, '- run: npm ci'),
    b: workflow(TARGET, '- uses: actions/checkout@v4', '- run: npm ci'),
    c: workflow(
      TARGET,
      ...FORK,
      "  if: github.event_name == 'push' || github.event.pull_request.head.repo.fork == false",
    ),
    e: `${workflow(TARGET, ...FORK, '- run: npm ci')}    environment: forks\n`,
    d: workflow(`push # ${TARGET}`, ...FORK, '- run: npm ci'),
  };
  expect(await hitsOf(head)).toEqual([]);
});
