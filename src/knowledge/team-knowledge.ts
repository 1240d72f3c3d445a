import type { SecretMasker } from '../code/secret-masker.js';
import type { ChangedFile } from '../diff/change.js';
import { showPath } from '../diff/show-diff.js';
import type { Finding } from '../findings/finding.js';
import type { Tree } from '../git/tree.js';
import { fence } from '../model/fence.js';
import { encodePath } from '../report/encode-path.js';
import { removalOf, type Removal } from '../report/report.js';
import { shorten } from '../support/words.js';
import { describesLikeProblem, describesSameProblem, dismisses } from './match-notes.js';
import { gistOf, readNotes, type Note } from './note.js';
import { NoteIndex } from './rank-notes.js';

const TITLE_CHARACTERS = 150;
const GIST_CHARACTERS = 600;

interface SortedNotes {
  solutions: Note[];
  dismissals: Note[];
  /** The solutions that bear on the change. */
  matches: Note[];
}

/** What the trusted tree's notes mean for one review. They are read when first needed. */
export class TeamKnowledge {
  private sorted: Promise<SortedNotes> | undefined;

  constructor(
    private readonly source: { trusted: Tree; trustedUrl?: string },
    private readonly files: readonly ChangedFile[],
    private readonly masker: SecretMasker,
  ) {}

  /** Empty without a match. Dismissals are never shown, or one could talk a persona out of a P0. */
  async brief(): Promise<string> {
    const entries: string[] = [];
    for (const note of (await this.open()).matches) {
      // Masked before it is cut, since half a secret is not recognised.
      const [problem, body] = [await this.mask(note.problem), await this.mask(note.body)];
      const gist = gistOf({ ...note, problem, body }, GIST_CHARACTERS);
      entries.push(`${await this.titleOf(note)} (${showPath(note.path)})\n${gist}`);
    }
    if (entries.length === 0) return '';
    const lead = 'Problems that this team has solved before. Report one only if the change has it:';
    return `${lead}\n${fence('notes', entries.join('\n\n'))}`;
  }

  /** Takes out what the team has dismissed for these paths: never a rule's finding or a P0. */
  async sift(findings: readonly Finding[]): Promise<{ kept: Finding[]; removed: Removal[] }> {
    const kept: Finding[] = [];
    const removed: Removal[] = [];
    for (const finding of findings) {
      const note = canBeSilenced(finding) ? await this.findDismissal(finding) : undefined;
      if (note === undefined) kept.push(finding);
      else removed.push(removalOf(finding, 'learned', `dismissed in ${note.path}`));
    }
    return { kept, removed };
  }

  /**
   * A person's note that already bears on the change needs less likeness to a finding than another.
   * A learned one does not: it is worded like a finding, and bears on every change to its file.
   */
  async link(finding: Finding): Promise<Finding> {
    const { solutions, matches } = await this.open();
    const note =
      [...matches, ...solutions].find((each) => describesSameProblem(each, finding)) ??
      matches.find((each) => each.findingId === '' && describesLikeProblem(each, finding));
    if (note === undefined) return finding;
    const { trustedUrl } = this.source;
    const url = trustedUrl === undefined ? null : `${trustedUrl}/${encodePath(note.path)}`;
    return { ...finding, knownPattern: { title: await this.titleOf(note), path: note.path, url } };
  }

  private async findDismissal(finding: Finding): Promise<Note | undefined> {
    return (await this.open()).dismissals.find((note) => dismisses(note, finding));
  }

  private async titleOf({ title }: Note): Promise<string> {
    return shorten(await this.mask(title), TITLE_CHARACTERS);
  }

  private mask(text: string): Promise<string> {
    return this.masker.mask(text);
  }

  private open(): Promise<SortedNotes> {
    this.sorted ??= readNotes(this.source.trusted).then((notes) => {
      const solutions = notes.filter(({ dismissal }) => dismissal === null);
      const matches = solutions.length === 0 ? [] : new NoteIndex(solutions).search(this.files);
      return { solutions, matches, dismissals: notes.filter(({ dismissal }) => dismissal) };
    });
    return this.sorted;
  }
}

export function canBeSilenced({ source, severity }: Pick<Finding, 'source' | 'severity'>): boolean {
  return source !== 'rule' && severity !== 'P0';
}
