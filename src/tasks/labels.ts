import type { Settings } from '../config/settings.js';

type Skip = Settings['skip'];

/** Whether adding or removing a label can change what happens. Its name is unknown once it is deleted. */
export function labelMatters(label: string | undefined, skip: Skip): boolean {
  const named = [...skip.labels, ...skip.unless_labels];
  return label === undefined ? named.length > 0 : isAmong(label, named);
}

/** Why a pull request with these labels needs no review, or else null. */
export function exemptionByLabels(labels: readonly string[], skip: Skip): string | null {
  const exempting = labels.find((label) => isAmong(label, skip.labels));
  if (exempting !== undefined) return `Exempt from review by the label "${exempting}"`;
  const wanted = skip.unless_labels;
  if (wanted.length === 0 || labels.some((label) => isAmong(label, wanted))) return null;
  return `Exempt from review until it has the label "${wanted.join('" or "')}"`;
}

function isAmong(label: string, names: readonly string[]): boolean {
  const fold = (name: string): string => name.normalize().toLowerCase();
  return names.map(fold).includes(fold(label));
}
