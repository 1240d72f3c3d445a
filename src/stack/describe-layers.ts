import type { StackLayer } from '../report/stack.js';
import { sumOf } from '../support/collections.js';
import { countOf, shorten } from '../support/words.js';
import type { Step } from './by-commits.js';
import { needsBetween } from './order.js';
import { kindOf, ownersOfGroup, type Group } from './piece.js';
import type { Survey } from './survey.js';
import { titleFromCode, titleFromCommits } from './titles.js';

export const TITLE_LENGTH = 100;

/** `steps` are the commits that name the layers; none where the code drew them. */
export function describeLayers(
  layers: readonly Group[],
  survey: Survey,
  steps: readonly Step[] = [],
): StackLayer[] {
  const needed = needsBetween(layers, survey.needs);
  return layers.map((layer, index) => {
    const dependsOn = (needed[index] ?? []).map((other) => other + 1);
    return {
      title: shorten(titleFromCommits(layer, steps) ?? titleFromCode(layer), TITLE_LENGTH),
      files: layer.map(({ path }) => path).sort(),
      lines: sumOf(layer, ({ lines }) => lines),
      why: [natureOf(layer), relationOf(dependsOn), testsOf(layer)].filter(Boolean).join(' '),
      owners: ownersOfGroup(layer),
      dependsOn,
    };
  });
}

function natureOf(layer: Group): string {
  const kind = kindOf(layer);
  if (kind === 'mechanical') {
    const edited = layer.filter(({ mechanism, isIgnored }) => mechanism === null && !isIgnored);
    return edited.length === 0
      ? 'Only mechanical edits.'
      : `Mechanical, apart from ${countOf(edited.length, 'file')} that must change with it.`;
  }
  if (kind === 'migration') return 'A schema change, to be deployed on its own.';
  if (kind === 'removal') return 'Removes code once its changed users have let go of it.';
  return layer.every(({ file }) => file.status === 'added') ? 'Only adds files.' : '';
}

function relationOf(dependsOn: readonly number[]): string {
  if (dependsOn.length === 0) return 'Needs no other layer.';
  const numbers = new Intl.ListFormat('en-GB').format(dependsOn.map(String));
  return `Needs only ${dependsOn.length === 1 ? 'layer' : 'layers'} ${numbers}.`;
}

function testsOf(layer: Group): string {
  const hasTests = layer.some(
    ({ role, mechanism, file }) => role === 'test' && mechanism === null && file.additions > 0,
  );
  return hasTests && kindOf(layer) !== 'tests' ? 'Brings its own tests.' : '';
}
