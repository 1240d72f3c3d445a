import fc from 'fast-check';
import { baseChangedPayload } from '../../support/github/payloads.js';
import { TestRepository, type Files } from '../../support/repository.js';
import { startScenario, type Scenario } from '../../support/scenario.js';
import type { ScriptedRequest } from '../../support/scripted-model.js';
import { blockOf, DIVISION, filler, INJECTION, judging, text, TIMEOUT } from './shop.js';

/** The first two are the pull request's to add and cure. The last is the lower layer's. */
const DEFECTS = [INJECTION, DIVISION, TIMEOUT].map((defect) => ({ ...defect, severity: 'P0' }));
const CURES = [
  'export const search = (db, term) => db.query(BY_NAME, [term]);',
  'export const mean = (total, count) => count && total / count;',
  'export const load = (address, signal) => fetch(address, { signal });',
];
const LOWER = 2;

/** The state of a defect's file. */
interface Source {
  path: string;
  code: 'faulty' | 'cured' | 'deleted';
  linesAbove: number;
  remark: string;
}

type Event = (life: Life, defect: number) => Promise<unknown>;

const EVENTS = {
  'add the defect': (life, defect) => life.edit(defect, { code: 'faulty' }),
  'cure it': (life, defect) => life.edit(defect, { code: 'cured' }),
  'delete its file': (life, defect) => life.edit(defect, { code: 'deleted' }),
  'rename its file': (life, defect) => life.edit(defect, { path: `src/moved/${life.next()}.js` }),
  'move it down': (life, defect) => life.edit(defect, { linesAbove: 10 + life.next() }),
  'reword its line': (life, defect) => life.edit(defect, { remark: ` // ${life.next()}` }),
  'revert the last edit': (life) => life.revert(),
  'somebody else pushes': (life) => life.push({ [`src/notes/${life.next()}.js`]: 'note();\n' }),
  'squash and force-push': (life) => life.rebuildOn(life.pullRequest.mergeBase()),
  'restack on a newer base': (life) => life.rebuildOn(life.advance(life.pullRequest.base)),
  'merge the base in': (life) => life.mergeBaseIn(),
  'amend the lower layer and restack': (life) => life.amendLower(),
  'merge the lower layer': (life) => life.mergeLower('--no-ff'),
  'squash the lower layer': (life) => life.mergeLower('--squash'),
  retarget: (life) => life.retarget(life.pullRequest.base === 'main' ? 'lower' : 'main'),
  'close and reopen': (life) => life.scenario.review('reopened'),
  'change the settings': (life) => life.setSettings(`inline: { max: ${10 + life.next()} }`),
  'ignore its file, or stop ignoring': (life, defect) => life.toggleIgnore(defect),
  'delete the summary': (life) => life.deleteSummary(),
  'ask for a full review': (life) => life.scenario.command('/review full'),
  'dismiss it': (life, defect) => life.dismiss(defect),
} satisfies Record<string, Event>;

const step = fc.record({
  event: fc.constantFrom(...(Object.keys(EVENTS) as (keyof typeof EVENTS)[])),
  defect: fc.constantFrom(0, 0, 1),
  isMissed: fc.boolean(),
});

export const histories = fc.record({
  as: fc.constantFrom('app' as const, 'action' as const),
  base: fc.constantFrom('lower', 'main'),
  isLowerFaulty: fc.boolean(),
  steps: fc.array(step, { minLength: 1, maxLength: 10, size: 'max' }),
});

type Start = Omit<typeof histories extends fc.Arbitrary<infer Value> ? Value : never, 'steps'>;

/** A pull request on top of a lower layer, and what is true of it by git alone. */
export class Life {
  /** Whether the personas overlook every defect for now. The judge makes no mistakes. */
  isMissed = false;
  private readonly reported = new Set<string>();
  private readonly dismissed = new Set<string>();
  private readonly ids = new Map<string, string>();
  private readonly notes: Files = {};
  private ignored: Record<string, string | undefined> = {};
  private earlier: Source[];
  private counter = 0;

  private constructor(
    readonly scenario: Scenario,
    private sources: Source[],
    private lower: Source,
  ) {
    this.earlier = sources;
    scenario.opinions = {
      correctness: (request) => (this.isMissed ? [] : this.spot(request)),
      resolution: (request) => judging(this.statuses())(request),
    };
  }

  static async start({ as, base, isLowerFaulty }: Start) {
    const source = (defect: number, code: Source['code']): Source => ({
      ...{ path: DEFECTS[defect].file, code },
      ...{ linesAbove: 10, remark: '' },
    });
    const sources = [source(0, 'faulty'), source(1, 'cured')];
    const lower = source(LOWER, isLowerFaulty ? 'faulty' : 'cured');
    const repository = new TestRepository({ 'README.md': 'A shop.\n' });
    repository.switchTo('lower').commit(fileOf(lower, LOWER));
    repository.switchTo('feature').commit(filesOf(sources));
    return new Life(await startScenario({ repository, as, pullRequest: { base } }), sources, lower);
  }

  get pullRequest() {
    return this.scenario.pullRequest;
  }

  /** Nobody can block what no reading has ever shown, so a blocker has been reported once. */
  get hasBlocker() {
    const { repository } = this.scenario;
    const ignored = this.ignored[this.pullRequest.base];
    const range = `${this.pullRequest.base}...feature`;
    const diff = repository.git('diff', range, '--', '.', ...(ignored ? [`:!${ignored}`] : []));
    return DEFECTS.some(
      ({ title, quote }) =>
        diff.includes(`\n+${quote}`) && this.reported.has(title) && !this.dismissed.has(title),
    );
  }

  async play(event: keyof typeof EVENTS | 'open', defect = 0) {
    const outcome: any = await (event === 'open'
      ? this.scenario.review()
      : EVENTS[event](this, defect));
    for (const { title, id } of outcome?.report?.findings ?? []) this.ids.set(title, id);
  }

  next() {
    return ++this.counter;
  }

  edit(defect: number, edit: Partial<Source>) {
    return this.pushSources(this.sources.with(defect, { ...this.sources[defect], ...edit }));
  }

  revert() {
    return this.pushSources(this.earlier);
  }

  push(notes: Files) {
    this.scenario.push(Object.assign(this.notes, notes));
    return this.scenario.review('synchronize');
  }

  advance(branch: string) {
    return this.scenario.push({ [`src/others/${this.next()}.js`]: 'other();\n' }, branch);
  }

  /** The pull request's own work as one commit on another. */
  rebuildOn(commit: string) {
    this.scenario.repository.switchTo('feature').git('reset', '--hard', commit);
    this.scenario.repository.write(filesOf(this.sources));
    return this.push({});
  }

  mergeBaseIn() {
    const tip = this.advance(this.pullRequest.base);
    this.scenario.repository.switchTo('feature').git('merge', '--strategy-option=theirs', tip);
    return this.scenario.review('synchronize');
  }

  amendLower() {
    this.lower = { ...this.lower, code: this.lower.code === 'faulty' ? 'cured' : 'faulty' };
    const { repository } = this.scenario;
    repository.switchTo('lower').write(fileOf(this.lower, LOWER));
    repository.git('commit', '--all', '--amend', '--allow-empty', '--no-edit');
    return this.rebuildOn('lower');
  }

  mergeLower(how: string) {
    const { repository } = this.scenario;
    repository.switchTo('main').git('merge', how, '--strategy-option=theirs', 'lower');
    repository.commit({}, 'Land the lower layer');
    return this.pullRequest.base === 'main' ? this.push({}) : this.retarget('main');
  }

  retarget(base: string) {
    const { github, pullRequest } = this.scenario;
    const from = pullRequest.base;
    pullRequest.base = base;
    return this.scenario.run('pull_request', baseChangedPayload(github, pullRequest, from));
  }

  /** Both possible bases get them, so that a merge of one into the other changes nothing. */
  setSettings(settings: string, ignored?: string) {
    this.ignored = { main: ignored, lower: ignored };
    for (const branch of ['main', 'lower']) {
      this.scenario.push({ '.github/conclave.yml': `${settings}\n# ${this.next()}\n` }, branch);
    }
    return this.scenario.command('/review');
  }

  toggleIgnore(defect: number) {
    const { path } = this.sources[defect];
    return this.ignored.main ? this.setSettings('{}') : this.setSettings(`ignore: [${path}]`, path);
  }

  deleteSummary() {
    const { pullRequest } = this;
    pullRequest.comments = pullRequest.comments.filter(
      ({ body }) => body !== this.scenario.summary,
    );
    return this.scenario.command('/review');
  }

  async dismiss(defect: number) {
    const { title } = DEFECTS[defect];
    if (!this.ids.has(title)) return;
    this.dismissed.add(title);
    await this.scenario.command(`/review dismiss ${this.ids.get(title)} It is meant.`);
  }

  private pushSources(sources: Source[]) {
    const removed = Object.keys(filesOf(this.sources)).map((path) => [path, null]);
    [this.earlier, this.sources] = [this.sources, sources];
    this.scenario.push({ ...Object.fromEntries(removed), ...filesOf(sources) });
    return this.scenario.review('synchronize');
  }

  private spot(request: ScriptedRequest) {
    const files = blockOf('diff', request).split(/^## /m);
    return DEFECTS.flatMap((defect) => {
      const file = files.find((each) => each.includes(`+${defect.quote}`))?.split(' ', 1)[0];
      if (file === undefined) return [];
      this.reported.add(defect.title);
      return { ...defect, file };
    });
  }

  private statuses() {
    const code = this.scenario.repository.git('grep', '-h', '', 'feature');
    const cured = DEFECTS.filter(({ quote }) => !code.includes(quote));
    return Object.fromEntries(cured.map(({ title }) => [title, 'resolved']));
  }
}

function filesOf(sources: Source[]): Files {
  return Object.assign({}, ...sources.map(fileOf));
}

function fileOf({ path, code, linesAbove, remark }: Source, defect: number): Files {
  if (code === 'deleted') return {};
  const line = code === 'faulty' ? DEFECTS[defect].quote : CURES[defect];
  const [above, below] = [filler(`above${defect}x`, linesAbove), filler(`below${defect}x`)];
  return { [path]: text(above, line + remark, below) };
}
