import type { Change } from '../../diff/change.js';
import { showPath } from '../../diff/show-diff.js';
import type { Claim } from '../../findings/finding.js';
import type { SearchHit } from '../../git/search.js';
import { ownHits } from '../../lookup/own-hits.js';
import { unique } from '../../support/collections.js';
import { countOf, shorten } from '../../support/words.js';

const MOST_NAMES = 3;
const HITS_SHOWN = 6;
const COMMON_NAME = 100;

const ABSENCE =
  /\b(?:unused|undefined|undeclared|unreferenced|unchecked|untested|missing|lacks?|dead code|never|nowhere|nothing|no (?:longer|callers?|tests?|such|other)|not (?:used|called|defined|declared|imported|exported|checked|validated|handled|registered|tested|covered|exist))\b|n't exist/i;
const NAME = /[A-Za-z_]\w{2,}/g;
const KEYWORD =
  /^(?:for|and|not|nil|null|none|new|let|var|const|def|func|function|return|else|while|true|false|this|self|await|async|import|export|from|with|err|error|string)$/i;
const PROSE_IN_CODE = /(?:\/\/|#) .*|"[^"\n]* [^"\n]*"|'[^'\n]* [^'\n]*'/g;
const INTRODUCED = /\b\w+(?= ?(?:\(|:?=(?!=)))|(?<=\b(?:class|import|type|const|let|var) )\w+/g;
const COMPOUND = /[a-z\d][A-Z][a-z\d]|[a-z\d]{2}[A-Z]|_/;

/** Whether a claim rests on something not being there, which no single hunk can show. */
export function claimsAbsence({ title, why }: Claim): boolean {
  return ABSENCE.test(`${title} ${why}`);
}

/**
 * Where the names in a claim occur. The search is done for the verifier and not left to it, so no
 * claim of absence is ever judged without one, whatever the model or the language of the claim.
 */
export async function searchClaim(claim: Claim, { headTree, baseTree }: Change): Promise<string> {
  const reports: string[] = [];
  for (const name of namesIn(claim)) {
    const { hits, isComplete } = await headTree.search({ terms: [name], wholeWords: true });
    const others = (await ownHits(hits, baseTree)).filter((hit) => !isQuoted(hit, claim));
    const count = `${isComplete ? '' : 'more than '}${countOf(others.length, 'other line')}`;
    // A few lines out of hundreds would prove nothing.
    const telling = isComplete && others.length <= COMMON_NAME;
    const shown = mostTelling(
      telling ? others : others.filter(({ path }) => path === claim.file),
      claim,
    ).map(({ path, line, text }) => `${showPath(path)}:${line}: ${shorten(text.trim(), 160)}`);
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

/** Those names, the quoted ones first, or failing that the names that the quote declares or calls. */
function namesIn(claim: Claim): string[] {
  const code = claim.quote.replace(PROSE_IN_CODE, ' ');
  const quoted = unique(wordsOf(code)).filter((word) => !KEYWORD.test(word));
  const named = distinctiveNames(claim).filter((word) => !KEYWORD.test(word));
  // A plain word counts only where the quote makes a name of it, as in `const total` or `total(`.
  const introduced = wordsOf(code.match(INTRODUCED)?.join(' ') ?? '');
  const own = quoted.filter((word) => COMPOUND.test(word) || introduced.includes(word));
  const said = wordsOf(`${claim.title} ${claim.why}`);
  const names = unique([...own.filter((word) => said.includes(word)), ...named]);
  return (names.length > 0 ? names : own.slice(0, 2)).slice(0, MOST_NAMES);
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
