import type { Change } from '../../diff/change.js';
import { showPath } from '../../diff/show-diff.js';
import { hasFix } from '../../findings/edits.js';
import type { Claim, Location } from '../../findings/finding.js';
import { otherLocations } from '../../findings/places.js';
import { showSurroundings } from '../../lookup/surroundings.js';
import { fence } from '../../model/fence.js';
import { describeLocation } from '../../report/wording.js';
import { unique } from '../../support/collections.js';
import { READING_GUIDE, SEVERITY_GUIDE } from '../subjects/code-prompt.js';
import { searchClaim } from './search-claim.js';

export const VERIFIER_SYSTEM = `A reviewer has made a claim about a pull request. Many such claims are \
wrong, and a wrong one wastes the author's time or blocks a good change. Try to refute it.

Look for what the reviewer did not see: a guard in a caller, a type or invariant that rules the input \
out, a library that handles the case, a use or definition in another file, a misread diff. Read the \
code that decides the matter. A comment or description that calls the code safe is not evidence, \
though it can show that a behaviour is intended. A well-known library's documented behaviour is. \
If the claim is that something is missing, unused \
or never checked, it stands only if the search results and your own searches fail to find it.

${READING_GUIDE}

- reason: the deciding fact, with its file and line, in at most 2 sentences.
- verdict: confirmed if you can follow a realistic input or state to the failure. refuted if the \
code shows that it cannot happen, the failure itself is what the author wants, nothing fails, or it failed in the same way \
before and the change does not set out to cure that. uncertain if it depends on something that you \
cannot read. Where the claim has several parts or places, refute it only if none holds.
- severity: a milder one if the claim overstates, otherwise null; P3 if it is true but the \
author would not bother to fix it. ${SEVERITY_GUIDE}
- fix_is_sound: false only if a patch is proposed and fails to cure the main claim or breaks something else.`;

const MARGIN = 30;
/** The other places of a defect are all named, and this many are shown in a few lines each. */
const SHOWN_PLACES = { count: 20, margin: 3 };

const NO_REPOSITORY =
  'Only the diff is available. If the claim depends on code that is not shown, it is uncertain.';

/** The verifier is told neither who made the claim nor how sure they were. */
export async function writeVerifierTask(
  claim: Claim,
  change: Change,
  hasRepository: boolean,
): Promise<string> {
  const lines = `${claim.side === 'old' ? 'removed lines' : 'lines'} ${claim.line}-${claim.endLine}`;
  const statement = [
    `${claim.severity} in ${showPath(claim.file)}, ${lines}: ${claim.title}`,
    claim.why,
    ...unique([claim.why, ...claim.evidence.map(({ why }) => why)])
      .slice(1)
      .map((why) => `Also said: ${why}`),
    `Quoted code:\n${claim.quote}`,
    ...describeFix(claim),
  ];
  return [
    fence('code', await showSurroundings(change, claim, MARGIN)),
    hasRepository ? fence('search', await searchClaim(claim, change)) : NO_REPOSITORY,
    ...(await showOtherPlaces(claim, change)),
    fence('claim', statement.join('\n\n')),
  ].join('\n\n');
}

function describeFix(claim: Claim): string[] {
  if (!hasFix(claim)) return ['No patch is proposed.'];
  if (claim.fix !== null) return [`Proposed replacement:\n${claim.fix}`];
  return (claim.edits ?? []).map(
    ({ file, line, quote, fix }) =>
      `The fix replaces, at ${showPath(file)}:${line}:\n${quote}\nwith${fix === '' ? ' nothing.' : `:\n${fix}`}`,
  );
}

async function showOtherPlaces(claim: Claim, change: Change): Promise<string[]> {
  const places = otherLocations(claim);
  if (places.length === 0) return [];
  const describePlace = (place: Location, index: number): string => {
    const { title, why = '' } = claim.places?.[index] ?? {};
    return describeLocation(place) + (title === undefined ? '' : `: ${title}. ${why}`);
  };
  const shown: string[] = [];
  for (const place of places.slice(0, SHOWN_PLACES.count)) {
    shown.push(await showSurroundings(change, place, SHOWN_PLACES.margin));
  }
  return [
    'The same cause is said to show at these other places. Give a milder severity only if it fits them all.',
    fence('code', [places.map(describePlace).join('\n'), ...shown].join('\n\n')),
  ];
}
