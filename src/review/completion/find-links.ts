import { unique } from '../../support/collections.js';

export interface Links {
  /** Markdown paths that the text may mean. A blob address gives one for each way to read it. */
  paths: string[];
  /** Those that the text says it closes come first. */
  issues: number[];
}

const CLOSING = /^(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?|implements?):?$/i;
const WORD_BREAK = /[\s()[\]<>"'`*,;|]+/;
const LONGEST_WORD = 600;

/** What a text links in the repository at `webUrl`. Any other address is passed over. */
export function findLinks(text: string, webUrl: string | undefined): Links {
  const home = webUrl?.toLowerCase();
  const words = withoutLabels(withoutComments(text))
    .split(WORD_BREAK)
    .filter((word) => word.length <= LONGEST_WORD)
    .map((word) => word.replace(/[.:!?]+$/, ''));
  const closed = words.filter((_, index) => CLOSING.test(words[index - 1] ?? ''));
  return {
    paths: unique(words.flatMap((word) => pathsIn(word, home))),
    issues: unique([...closed, ...words].flatMap((word) => issueIn(word, home) ?? [])),
  };
}

/** A template's comments hold examples, and are invisible on GitHub. */
export function withoutComments(text: string): string {
  return text.replace(/<!--.*?(?:-->|$)/gs, '');
}

/** A label such as "#12" says nothing of where its link leads. */
function withoutLabels(text: string): string {
  return text
    .replace(/\[[^[\]]{0,300}\]\(/g, ' (')
    .replace(/<a href="([^"]{0,600})"[^<>]{0,300}>[^<>]{0,300}<\/a>/gi, ' $1 ');
}

function below(prefix: string, word: string): string | undefined {
  return word.toLowerCase().startsWith(prefix) ? word.slice(prefix.length) : undefined;
}

function pathsIn(word: string, home: string | undefined): string[] {
  const address = word.replace(/(?:[?#].*|:\d+)$/, '');
  if (!/\.(?:md|markdown|mdx)$/i.test(address)) return [];
  if (!address.includes('//')) return [decode(address.replace(/^\.?\//, ''))];
  // A branch's name may hold slashes, so the path can start after any of them.
  const parts = (home && below(`${home}/blob/`, address))?.split('/') ?? [];
  return parts.slice(1).map((_, index) => decode(parts.slice(index + 1).join('/')));
}

function issueIn(word: string, home: string | undefined): number | undefined {
  if (home === undefined) return undefined;
  const name = home.split('/').slice(-2).join('/');
  const rest = below('#', word) ?? below(`${name}#`, word) ?? below(`${home}/issues/`, word);
  const digits = /^([1-9]\d{0,8})(?:$|[#?/])/.exec(rest ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function decode(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
