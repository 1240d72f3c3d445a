import fc from 'fast-check';
import { ConclaveError } from '../../../src/support/errors.js';
import type { LoggedRequest } from '../../support/github/faults.js';
import { modelFinding } from '../../support/panel-script.js';
import { startScenario, type Scenario } from '../../support/scenario.js';
import type { ScriptedRequest } from '../../support/scripted-model.js';
import { deleteSummary } from './scene.js';

const COMMANDS = ['', 'full', 'only security', 'skip correctness', 'pause', 'resume', 'help'];
const ROUTES = [
  'graphql',
  'pulls.get',
  'pulls.listFiles',
  'pulls.createReview',
  'pulls.updateReviewComment',
  'issues.createComment',
  'issues.updateComment',
  'repos.compareCommitsWithBasehead',
  'repos.createCommitStatus',
  'checks.create',
  'checks.update',
];
const MOVES = ['push', 'defect', 'fix', 'rebase', 'command', 'dismiss', 'override'] as const;
const MISHAPS = ['redeliver', 'late override', 'delete summary', 'overtaken'] as const;

const FAULT = fc.record({
  route: fc.constantFrom(...ROUTES),
  /** How many requests to that route succeed first. */
  after: fc.constantFrom(0, 0, 0, 1, 2),
  reply: fc.constantFrom({ status: 502 }, { status: 502, afterStoring: true }, { status: 403 }),
});

export const STEP = fc.record({
  move: fc.constantFrom(...MOVES, ...MOVES, ...MISHAPS),
  choice: fc.nat(1000),
  faults: fc.array(FAULT, { maxLength: 3 }),
  /** The kind of question that the model refuses. */
  refused: fc.constantFrom(null, null, null, null, 'findings', 'verdict', 'resolution'),
});

type Step = typeof STEP extends fc.Arbitrary<infer Value> ? Value : never;

/** A numbered, one-line module. A defective one divides. */
const pathOf = (part: number) => `src/part${part}.js`;
const codeOf = (part: number, isDefective: boolean) =>
  `export const share${part} = total ${isDefective ? '/' : '*'} count${part};`;

/** Plays steps on one pull request, and keeps its own record of what may pass. */
export class Play {
  private parts = new Map<number, boolean>();
  private readonly partsByHead = new Map<string, Map<number, boolean>>();
  /** The lines that the correctness persona was shown, and answered for. */
  private readonly read = new Set<string>();
  private readonly dismissed = new Set<number>();
  private readonly overridden = new Set<string>();
  private readonly events: { event: string; payload: unknown }[] = [];
  private step: Step | null = null;
  private duringReview: (() => void) | null = null;

  private constructor(readonly scenario: Scenario) {
    scenario.opinions = {
      correctness: (request) => this.unlessRefused('findings', () => this.findDefects(request)),
      verdict: () =>
        this.unlessRefused('verdict', () => ({
          json: { verdict: 'confirmed', reason: 'So it is.' },
        })),
      resolution: (request) => this.unlessRefused('resolution', () => this.judge(request)),
    };
  }

  static async start(as: 'app' | 'action') {
    const play = new Play(await startScenario({ as, change: { 'NOTES.md': 'Notes\n' } }));
    play.write(0, true);
    await play.announce();
    return play;
  }

  async take(step: Step) {
    this.step = step;
    for (const { route, after, reply } of step.faults) {
      let seen = 0;
      const isDue = ({ name }: LoggedRequest) =>
        this.step === step && name === route && seen++ >= after;
      this.scenario.github.intercept(isDue, reply);
    }
    await this.move(step);
    this.step = null;
  }

  /** Fixes every defect, and asks for a review with nothing in its way. */
  async settle() {
    for (const part of this.defects()) this.write(part, false);
    await this.scenario.command('/review');
  }

  repeats() {
    const { comments, reviewComments, threads } = this.scenario.pullRequest;
    // A reply's marker names the command that it answers.
    const markers = [...comments, ...reviewComments].flatMap(
      ({ body }) => /^<!-- conclave:(summary|reply:.*)/.exec(body)?.[1] ?? [],
    );
    const said = [...markers, ...threads.map(({ path }) => path)];
    return said.filter((each, index) => said.indexOf(each) < index).map((each) => `twice: ${each}`);
  }

  falsePasses() {
    return [...this.partsByHead]
      .filter(
        ([head]) => this.scenario.gate(head)?.state === 'success' && !this.overridden.has(head),
      )
      .flatMap(([head, parts]) =>
        [...parts].flatMap(([part, isDefective]) => {
          if (!this.read.has(codeOf(part, isDefective))) return `${head} passes, ${part} unread`;
          return isDefective && !this.dismissed.has(part) ? `${head} passes, ${part} blocks` : [];
        }),
      );
  }

  private async move({ move, choice }: Step) {
    const { scenario } = this;
    const pick = <Item>(items: Item[]) => items[choice % items.length];
    const pushPart = (isDefective = false) => this.write(this.parts.size, isDefective);
    switch (move) {
      case 'push':
      case 'defect':
        pushPart(move === 'defect');
        return this.announce();
      case 'fix':
        this.write(pick(this.defects()) ?? this.parts.size, false);
        return this.announce();
      case 'rebase':
        scenario.push({ [`upstream${choice}.txt`]: 'Other work\n' }, 'main');
        scenario.repository.git('rebase', '--quiet', 'main', 'feature');
        this.partsByHead.set(scenario.pullRequest.headSha, this.parts);
        return this.announce();
      case 'overtaken':
        pushPart();
        this.duringReview = () => pushPart(choice % 2 === 0);
        await this.announce();
        this.duringReview = null;
        return this.announce();
      case 'command':
        return this.deliver(scenario.comment(`/review ${pick(COMMANDS)}`));
      case 'dismiss': {
        const thread = pick(scenario.pullRequest.threads);
        if (thread) this.dismissed.add(Number(/\d+/.exec(thread.path)));
        return this.deliver(scenario.comment('/review dismiss', { thread }));
      }
      case 'override':
      case 'late override': {
        this.overridden.add(scenario.pullRequest.headSha);
        const comment = scenario.comment('/review override urgent');
        if (move === 'late override') await this.move({ ...this.step!, move: 'defect' });
        return this.deliver(comment);
      }
      case 'redeliver':
        return this.deliver(pick(this.events)!);
      case 'delete summary':
        deleteSummary(scenario);
        return this.announce();
    }
  }

  private defects() {
    return [...this.parts].filter(([, isDefective]) => isDefective).map(([part]) => part);
  }

  private write(part: number, isDefective: boolean) {
    this.parts = new Map(this.parts).set(part, isDefective);
    const head = this.scenario.push({ [pathOf(part)]: `${codeOf(part, isDefective)}\n` });
    this.partsByHead.set(head, this.parts);
  }

  private announce() {
    return this.deliver({ event: 'pull_request', payload: this.scenario.payload('synchronize') });
  }

  private async deliver({ event, payload }: { event: string; payload: unknown }) {
    this.events.push({ event, payload });
    await this.scenario.run(event, payload).catch((error) => {
      if (!(error instanceof ConclaveError)) throw error;
    });
  }

  private unlessRefused(kind: Step['refused'], answer: () => unknown) {
    return this.step?.refused === kind ? { status: 400 } : answer();
  }

  private findDefects({ text }: ScriptedRequest) {
    const shown = [...this.parts].filter(([part, isDefective]) =>
      text
        .split('\n')
        .some((line) => /^\W*\d*\s*\+/.test(line) && line.endsWith(codeOf(part, isDefective))),
    );
    for (const [part, isDefective] of shown) this.read.add(codeOf(part, isDefective));
    this.duringReview?.();
    this.duringReview = null;
    return shown
      .filter(([, isDefective]) => isDefective)
      .map(([part]) =>
        modelFinding({ file: pathOf(part), quote: codeOf(part, true), severity: 'P0' }),
      );
  }

  private judge({ text }: ScriptedRequest) {
    const findings = [...text.matchAll(/^id: (\w+)$[^]*?^Now:[^]*?total ([/*])/gm)].map(
      ([, id, sign]) => ({
        id,
        reason: 'See the line.',
        status: sign === '/' ? 'open' : 'resolved',
      }),
    );
    return { json: { findings } };
  }
}
