import { unique } from '../support/collections.js';
import { listSome } from '../support/words.js';
import { GENERAL_SIGNALS } from '../triage/general-signals.js';
import { needsBetween, positionsIn } from './order.js';
import { kindOf, leadersOf, ownersOfGroup, prevailing, weightOf, type Group } from './piece.js';
import type { Survey } from './survey.js';

const TESTS = ['independent', 'reviewers', 'order', 'mechanical'] as const;
export const TESTS_NEEDED = 2;

/** For each test, the sentence that says how it holds, or null. */
export type Judgement = Record<(typeof TESTS)[number], string | null>;

/** Less than this is not worth a pull request of its own. */
const WORTHWHILE = { lines: 30, share: 0.05 };
/** A package with less of the change than this would not be given a reviewer of its own. */
const PACKAGE_SHARE = 0.2;

export function judgeLayers(layers: readonly Group[], survey: Survey): Judgement {
  return {
    independent: standsAlone(layers, survey),
    reviewers: differentReviewers(layers) ?? differentRisk(layers),
    order: saferInOrder(layers, survey),
    mechanical: mixesMechanical(layers),
  };
}

export function reasonsIn(judgement: Judgement): string[] {
  return TESTS.flatMap((test) => judgement[test] ?? []);
}

function standsAlone(layers: readonly Group[], { needs, pieces }: Survey): string | null {
  const least = Math.max(WORTHWHILE.lines, WORTHWHILE.share * weightOf(pieces));
  const needed = needsBetween(layers, needs);
  const roots = layers.flatMap((layer, index) => {
    const isReal = weightOf(layer) >= least && !['tests', 'docs'].includes(kindOf(layer));
    return isReal && needed[index]?.length === 0 ? [index] : [];
  });
  const isolated = roots.find((index) => !needed.flat().includes(index));
  if (isolated !== undefined)
    return `Layer ${isolated + 1} can be reviewed, merged and reverted alone.`;
  const proven = roots.find((index) => {
    const layer = layers[index] ?? [];
    return kindOf(layer) === 'mechanical' || layer.some(({ role }) => role === 'test');
  });
  return proven === undefined
    ? null
    : `Layer ${proven + 1} can be reviewed and merged before the rest.`;
}

/** Where nobody is named, the packages of a monorepo stand in for their owners. */
function differentReviewers(layers: readonly Group[]): string | null {
  const code = layers.filter((layer) => !['tests', 'docs'].includes(kindOf(layer))).map(leadersOf);
  const teams = code.map((layer) => ownersOfGroup(layer).sort().join(' ')).filter(Boolean);
  if (teams.length > 0) {
    return unique(teams).length > 1 ? 'The layers have different owners in CODEOWNERS.' : null;
  }
  const least = PACKAGE_SHARE * weightOf(code.flat());
  const packages = code
    .filter((layer) => weightOf(layer) >= least)
    .map((layer) => prevailing(layer, ({ packageFolder }) => packageFolder));
  const isSpread = unique(packages).filter((folder) => folder !== '.').length > 1;
  return isSpread ? 'The layers belong to different packages.' : null;
}

function differentRisk(layers: readonly Group[]): string | null {
  const risks = layers.map(risksOf);
  const index = risks.findIndex(({ length }) => length > 0);
  if (unique(risks.map(String)).length < 2) return null;
  return `The layers differ in risk: layer ${index + 1} changes ${listSome(risks[index] ?? [], 3)}.`;
}

function risksOf(layer: Group): string[] {
  const edits = leadersOf(layer).filter(
    ({ mechanism, role }) => mechanism === null && role !== 'test' && role !== 'docs',
  );
  const shows = (signal: string): boolean =>
    edits.some(({ path }) => GENERAL_SIGNALS[signal]?.paths?.test(path));
  return [
    ...(edits.some(({ role }) => role === 'migration') ? ['the database schema'] : []),
    ...(shows('risky-path') ? ['security-sensitive code'] : []),
    ...(shows('deployment') ? ['CI or deployment'] : []),
  ];
}

function saferInOrder(layers: readonly Group[], { needs }: Survey): string | null {
  const positions = positionsIn(layers);
  const kinds = layers.map(kindOf);
  for (const { from, to, cause } of needs) {
    const [user = 0, used = 0] = [positions.get(from), positions.get(to)];
    if (user === used) continue;
    if (cause === 'migration')
      return `The migration in layer ${used + 1} can be deployed before the code that uses it.`;
    if (cause === 'dependency' && kinds[used] === 'dependencies') {
      return `The dependencies in layer ${used + 1} can land before the code that uses them.`;
    }
    if (cause === 'removal' && (kinds[user] === 'removal' || from.role === 'migration')) {
      return `The removal in layer ${user + 1} can wait until its last user has changed.`;
    }
  }
  return null;
}

function mixesMechanical(layers: readonly Group[]): string | null {
  const kinds = layers.map(kindOf);
  const index = kinds.indexOf('mechanical');
  const hasBehaviour = kinds.some((kind) => kind === 'behaviour' || kind === 'migration');
  return index !== -1 && hasBehaviour
    ? `A mechanical change, in layer ${index + 1}, is mixed with a change of behaviour.`
    : null;
}
