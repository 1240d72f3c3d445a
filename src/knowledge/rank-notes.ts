import { linesOf, textOf, type ChangedFile } from '../diff/change.js';
import { termsOf } from '../findings/terms.js';
import { sumOf } from '../support/collections.js';
import { coversPath } from './match-notes.js';
import { NOTES_FOLDER, type Note } from './note.js';

const MOST_MATCHES = 3;
/** The cosine below which a note shares no more with a change than any two texts do. */
const LEAST_LIKENESS = 0.15;
const CHANGE_CHARACTERS = 400_000;
/** How many times a word counts in a path, a title or front matter. */
const PROMINENCE = 5;
const WORD = /[\p{L}\p{M}\p{N}_]+(?:-[\p{L}\p{N}]+)*/gu;

type Vector = Map<string, number>;
type Passage = [text: string, weight: number];

/** Ranks notes by the cosine of their TF-IDF vector with that of a change. */
export class NoteIndex {
  private readonly termsByWord = new Map<string, string[]>();
  private readonly notesWithTerm: Vector = new Map();
  private readonly entries: { note: Note; vector: Vector }[];

  constructor(private readonly notes: readonly Note[]) {
    const counted = notes.map((note) => ({ note, counts: this.count(passagesOfNote(note)) }));
    for (const { counts } of counted) {
      for (const term of counts.keys()) add(this.notesWithTerm, term, 1);
    }
    this.entries = counted.map(({ note, counts }) => ({ note, vector: this.weigh(counts) }));
  }

  /** The best few, best first. A note that names a changed file under `paths` always matches. */
  search(changed: readonly ChangedFile[], leastLikeness = LEAST_LIKENESS): Note[] {
    const files = changed.filter(({ path }) => !path.startsWith(`${NOTES_FOLDER}/`));
    const query = this.weigh(this.count(passagesOfChange(files)));
    return this.entries
      .map(({ note, vector }) => {
        const likeness = sumOf([...vector], ([term, weight]) => weight * (query.get(term) ?? 0));
        const isNamed = files.some(({ oldPath }) => coversPath(note, oldPath));
        return { note, score: likeness + (isNamed ? leastLikeness : 0) };
      })
      .filter(({ score }) => score >= leastLikeness)
      .sort((first, second) => second.score - first.score)
      .slice(0, MOST_MATCHES)
      .map(({ note }) => note);
  }

  private count(passages: readonly Passage[]): Vector {
    const words: Vector = new Map();
    for (const [text, weight] of passages) {
      for (const word of text.match(WORD) ?? []) add(words, word, weight);
    }
    const counts: Vector = new Map();
    for (const [word, count] of words) {
      for (const term of this.termsOfWord(word)) add(counts, term, count);
    }
    return counts;
  }

  /** A hyphenated name counts whole and by its parts, as one with underscores does. */
  private termsOfWord(word: string): string[] {
    const terms = this.termsByWord.get(word) ?? [...termsOf(word.replaceAll('-', '_')).keys()];
    this.termsByWord.set(word, terms);
    return terms;
  }

  private weigh(counts: Vector): Vector {
    const weights = Array.from(counts, ([term, count]): [string, number] => {
      const rarity = Math.log(1 + this.notes.length / (this.notesWithTerm.get(term) ?? 1));
      return [term, (1 + Math.log(count)) * rarity];
    });
    const length = Math.sqrt(sumOf(weights, ([, weight]) => weight ** 2));
    return new Map(weights.map(([term, weight]) => [term, weight / length]));
  }
}

function passagesOfNote({ path, title, problem, topics, paths, body }: Note): Passage[] {
  const prominent = [path.slice(NOTES_FOLDER.length), title, problem, topics, ...paths];
  return [
    [prominent.join('\n'), PROMINENCE],
    [body, 1],
  ];
}

function passagesOfChange(files: readonly ChangedFile[]): Passage[] {
  const share = CHANGE_CHARACTERS / files.length;
  return files.flatMap((file): Passage[] => {
    const lines = linesOf(file).filter(({ kind }) => kind !== 'context');
    const changed = textOf(lines);
    return [
      [file.path, PROMINENCE],
      [changed.slice(0, share), 1],
    ];
  });
}

function add(vector: Vector, key: string, amount: number): void {
  vector.set(key, (vector.get(key) ?? 0) + amount);
}
