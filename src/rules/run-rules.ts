import type { Settings } from '../config/settings.js';
import { textOf } from '../diff/change.js';
import type { MaskedChange } from '../diff/mask-change.js';
import type { Scope } from '../diff/scope/scope.js';
import type { Claim } from '../findings/finding.js';
import { messageOf } from '../support/errors.js';
import { matchGlobs } from '../support/globs.js';
import { bidirectionalText } from './bidirectional-text.js';
import { conflictMarkers } from './conflict-markers.js';
import { focusedTest } from './focused-test.js';
import { brokenImport } from './imports/broken-import.js';
import { invalidSettings } from './invalid-settings.js';
import { invalidSyntax } from './invalid-syntax.js';
import { leftoverDebugger } from './leftover-debugger.js';
import { staleLockfile } from './lockfiles/stale-lockfile.js';
import { destructiveMigration } from './migrations/destructive-migration.js';
import type { Rule, RuleHit } from './rule.js';
import { secrets } from './secrets.js';
import { untrustedCheckout } from './workflows/untrusted-checkout.js';
import { workflowInjection } from './workflows/workflow-injection.js';

export const RULES: readonly Rule[] = [
  secrets,
  conflictMarkers,
  brokenImport,
  workflowInjection,
  untrustedCheckout,
  destructiveMigration,
  focusedTest,
  leftoverDebugger,
  staleLockfile,
  invalidSyntax,
  invalidSettings,
  bidirectionalText,
];

export interface RuleResults {
  claims: Claim[];
  /** One for each rule that failed. They make the review incomplete. */
  problems: string[];
  /** The names of those rules. */
  failed: string[];
}

interface RuleInputs {
  change: MaskedChange;
  scope: Pick<Scope, 'setAside'>;
  /** A rule sees the whole change, and is not heard on the files that a run leaves out. */
  paths?: { outside: ReadonlySet<string> };
  settings: Settings;
  personas: readonly { name: string }[];
}

export async function runRules({
  change,
  scope,
  paths,
  settings,
  personas,
}: RuleInputs): Promise<RuleResults> {
  const names = {
    personas: personas.map(({ name }) => name),
    rules: RULES.map(({ name }) => name),
  };
  const isIgnored = matchGlobs(settings.ignore);
  const isForeign = (path: string): boolean =>
    /^(?:generated|vendored)/.test(scope.setAside.get(path)?.reason ?? '');
  const run = async (rule: Rule): Promise<RuleResults> => {
    const covers = (path: string): boolean =>
      rule.alsoReads === 'everything' ||
      (!isIgnored(path) && (rule.alsoReads === 'generated' || !isForeign(path)));
    const files = change.files.filter(({ path }) => covers(path));
    try {
      const found = await rule.check(change, { files, covers, names });
      const hits = found.filter(({ file }) => !paths?.outside.has(file));
      return { claims: hits.map((hit) => toClaim(rule, hit)), problems: [], failed: [] };
    } catch (error) {
      return { claims: [], problems: [describeFailure(rule, error)], failed: [rule.name] };
    }
  };
  const enabled = RULES.filter(({ name }) => !settings.rules.disable.includes(name));
  const results = await Promise.all(enabled.map(run));
  return {
    claims: results.flatMap(({ claims }) => claims),
    problems: results.flatMap(({ problems }) => problems),
    failed: results.flatMap(({ failed }) => failed),
  };
}

function describeFailure({ name }: Rule, error: unknown): string {
  const cause = messageOf(error).replace(/\.?$/, '.');
  return `The rule "${name}" did not finish: ${cause} If that persists, add it to "rules.disable".`;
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
    quote: textOf(lines),
    fix: fix ?? null,
    route: fix === undefined ? 'manual' : 'auto',
    source: 'rule',
    reviewers: [rule.name],
    evidence: [],
    notes: [],
  };
}
