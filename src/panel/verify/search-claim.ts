import { showPath } from '../../diff/show-diff.js';
import type { Claim } from '../../findings/finding.js';
import type { SearchHit } from '../../git/search.js';
import type { Tree } from '../../git/tree.js';
import { unique } from '../../support/collections.js';
import { countOf, shorten } from '../../support/words.js';

const MOST_NAMES = 4;
const HITS_SHOWN = 10;

const ABSENCE =
  /\b(?:unused|undefined|undeclared|unreferenced|unchecked|untested|missing|lacks?|dead code|never|nowhere|nothing|no (?:longer|callers?|tests?|such|other)|not (?:used|called|defined|declared|imported|exported|checked|validated|handled|registered|tested|covered|exist))\b|n't exist/i;
const NAME = /[A-Za-z_]\w{2,}/g;
const KEYWORD =
  /^(?:for|and|not|nil|null|none|new|let|var|const|def|func|function|return|else|while|true|false|this|self|await|async|import|export|from|with|err|error|string)$/i;
const COMPOUND = /[a-z\d][A-Z]|_/;

/** Whether a claim rests on something not being there, which no single hunk can show. */
export function claimsAbsence({ title, why }: Claim): boolean {
  return ABSENCE.test(`${title} ${why}`);
}

/**
 * Where the names in a claim occur. The search is done for the verifier and not left to it, so no
 * claim of absence is ever judged without one, whatever the model or the language of the claim.
 */
export async function searchClaim(claim: Claim, tree: Tree): Promise<string> {
  const reports: string[] = [];
  for (const name of namesIn(claim)) {
    const { hits, isComplete } = await tree.search({ terms: [name], wholeWords: true });
    const others = hits.filter((hit) => !isQuoted(hit, claim));
    const count = `${isComplete ? '' : 'more than '}${countOf(others.length, 'other line')}`;
    const shown = mostTelling(others, claim).map(
      ({ path, line, text }) => `${showPath(path)}:${line}: ${shorten(text.trim(), 160)}`,
    );
    reports.push([`"${name}" is on ${count}`, ...shown].join('\n'));
  }
  return reports.join('\n\n');
}

/** The names of code that a claim's words single out: `in backticks`, called(), or inCamelCase. */
export function distinctiveNames({ title, why }: Claim): string[] {
  const prose = `${title} ${why}`;
  const marked = wordsOf(prose.match(/`[^`]+`|\w+(?=\()/g)?.join(' ') ?? '');
  return unique(wordsOf(prose).filter((word) => COMPOUND.test(word) || marked.includes(word)));
}

/** Those names and the title's words that are in the quote, or failing both the quote's longest. */
function namesIn(claim: Claim): string[] {
  const quoted = unique(wordsOf(claim.quote)).filter((word) => !KEYWORD.test(word));
  const named = [
    ...wordsOf(claim.title).filter((word) => quoted.includes(word)),
    ...distinctiveNames(claim),
  ];
  const longest = quoted.sort((first, second) => second.length - first.length).slice(0, 2);
  return unique(named.length > 0 ? named : longest).slice(0, MOST_NAMES);
}

function wordsOf(text: string): string[] {
  return text.match(NAME) ?? [];
}

function isQuoted(hit: SearchHit, { file, side, line, endLine }: Claim): boolean {
  return side === 'new' && hit.path === file && hit.line >= line && hit.line <= endLine;
}

/** One hit from each file before a second from any, the claim's own file first. */
function mostTelling(hits: SearchHit[], claim: Claim): SearchHit[] {
  const seen = new Map<string, number>();
  const ranked = hits.map((hit) => {
    const turn = seen.get(hit.path) ?? 0;
    seen.set(hit.path, turn + 1);
    return { hit, rank: hit.path === claim.file ? turn / 4 - 1 : turn };
  });
  return ranked
    .sort((first, second) => first.rank - second.rank)
    .slice(0, HITS_SHOWN)
    .map(({ hit }) => hit);
}
