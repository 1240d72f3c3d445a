import type { Claim } from '../../findings/finding.js';
import type { SearchHit } from '../../git/search.js';
import type { Tree } from '../../git/tree.js';
import { unique } from '../../support/collections.js';
import { countOf, shorten } from '../../support/words.js';
import { showPath } from '../prompt-parts.js';

const MOST_NAMES = 4;
const HITS_SHOWN = 10;

const ABSENCE =
  /\b(?:unused|undefined|undeclared|unreferenced|unchecked|untested|missing|lacks?|dead code|never|nowhere|nothing|no (?:longer|callers?|tests?|such|other)|not (?:used|called|defined|declared|imported|exported|checked|validated|handled|registered|tested|covered|exist))\b|n't exist/i;
const NAME = /[\p{L}_][\p{L}\p{N}_]{2,}/gu;
const LOOKS_LIKE_CODE = /^[\w]+$/;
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

/** The names that the claim's words single out, or failing those the longest in its quote. */
function namesIn({ title, why, quote }: Claim): string[] {
  const prose = `${title} ${why}`;
  const words = (text: string): string[] =>
    (text.match(NAME) ?? []).filter((word) => LOOKS_LIKE_CODE.test(word));
  const quoted = new Set(words(quote));
  const named = [
    ...words(title).filter((word) => COMPOUND.test(word) || quoted.has(word)),
    ...words(prose.match(/`[^`]+`|\w+(?=\()/g)?.join(' ') ?? ''),
    ...words(why).filter((word) => COMPOUND.test(word)),
  ];
  const longest = [...quoted].sort((first, second) => second.length - first.length).slice(0, 2);
  return unique(named.length > 0 ? named : longest).slice(0, MOST_NAMES);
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
