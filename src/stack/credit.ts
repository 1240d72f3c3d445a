import type { CommitFiles, CommitObject } from '../git/commit-history.js';
import { groupBy, unique } from '../support/collections.js';

const PERSON = String.raw`[^<>\p{Cc}]*<[^<>\p{Cc}]+>`;
const TRAILER = new RegExp(String.raw`^(co-authored-by|signed-off-by): *(${PERSON})\s*$`, 'gimu');
const IDENTITY = new RegExp(`^${PERSON}$`, 'u');

/** A commit of the change. Its author is unknown where it was not fetched and nobody tells. */
export interface Contribution extends Pick<CommitObject, 'message'> {
  sha: string;
  /** As `Name <address>`. */
  author?: string | undefined;
  date?: string;
}

interface Credit {
  author: string;
  trailers: string[];
  /** That of its last commit, so that a push to one layer leaves those below it as they are. */
  date: string;
}

/** Whoever made most commits to these paths is the author, and all others are co-authors. */
export function creditFor(
  paths: ReadonlySet<string>,
  history: { commits: readonly Contribution[]; files: CommitFiles | null },
  fallback: Pick<Credit, 'author' | 'date'>,
): Credit {
  const own = history.commits.filter(
    ({ sha }) => history.files === null || history.files.get(sha)?.some((path) => paths.has(path)),
  );
  const authors = own.flatMap(({ author = '' }) => (IDENTITY.test(author) ? [author] : []));
  const byCount = [...groupBy(authors, addressOf).values()].sort(
    (first, second) => second.length - first.length,
  );
  const author = byCount[0]?.[0] ?? fallback.author;
  const named = (key: string): string[] =>
    own
      .flatMap(({ message }) => [...message.matchAll(TRAILER)])
      .flatMap(([, name = '', person = '']) => (name.toLowerCase() === key ? [person] : []));
  const others = groupBy([...authors, ...named('co-authored-by')], addressOf);
  others.delete(addressOf(author));
  return {
    author,
    date: own.at(-1)?.date ?? fallback.date,
    trailers: [
      ...Array.from(others.values(), ([person = '']) => `Co-authored-by: ${person}`),
      ...unique(named('signed-off-by')).map((person) => `Signed-off-by: ${person}`),
    ],
  };
}

function addressOf(person: string): string {
  return person.slice(person.indexOf('<')).toLowerCase();
}
