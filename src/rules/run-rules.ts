import type { MaskedChange } from '../diff/mask-change.js';
import type { Claim } from '../findings/finding.js';
import { conflictMarkers } from './conflict-markers.js';
import type { Rule, RuleHit } from './rule.js';
import { secrets } from './secrets.js';

export const RULES: readonly Rule[] = [secrets, conflictMarkers];

export async function runRules(
  change: MaskedChange,
  disabled: readonly string[],
): Promise<Claim[]> {
  const enabled = RULES.filter((rule) => !disabled.includes(rule.name));
  const claims = await Promise.all(
    enabled.map(async (rule) => (await rule.check(change)).map((hit) => toClaim(rule, hit))),
  );
  return claims.flat();
}

function toClaim(rule: Rule, { lines, fix, ...hit }: RuleHit): Claim {
  const side = lines[0].kind === 'removed' ? 'old' : 'new';
  const line = side === 'old' ? lines[0].oldLine : lines[0].newLine;
  return {
    ...hit,
    line,
    endLine: line + lines.length - 1,
    side,
    confidence: 1,
    quote: lines.map(({ text }) => text).join('\n'),
    fix: fix ?? null,
    route: fix === undefined ? 'manual' : 'auto',
    source: 'rule',
    reviewers: [rule.name],
    evidence: [],
    notes: [],
  };
}
