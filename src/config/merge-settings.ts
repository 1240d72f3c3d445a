import { isRecord } from '../support/collections.js';

/** The keys that a file sets, without defaults. */
export type Stated = Record<string, unknown>;

/**
 * As Probot merges: groups key by key, lists one after the other, and otherwise the nearer file
 * wins. Inherited entries come first, so that a nearer `!pattern` takes a match back.
 */
export function mergeSettings(inherited: Stated, nearer: Stated): Stated {
  return mergeGroups(withoutOverruledPersonas(inherited, nearer), nearer);
}

function mergeGroups(inherited: Stated, nearer: Stated): Stated {
  const merged = Object.entries(nearer).map(([key, value]): [string, unknown] => {
    const base = inherited[key];
    if (isList(base) && isList(value)) return [key, [...base, ...value]];
    return [key, isRecord(base) && isRecord(value) ? mergeGroups(base, value) : value];
  });
  return { ...inherited, ...Object.fromEntries(merged) };
}

/** No persona can be under both `always` and `never`, so the nearer file has the last word. */
function withoutOverruledPersonas(inherited: Stated, nearer: Stated): Stated {
  const namesIn = ({ personas }: Stated, list: string): string[] => {
    const names = isRecord(personas) ? personas[list] : [];
    return isList(names) ? names.map((name) => String(name).trim().toLowerCase()) : [];
  };
  const named = [...namesIn(nearer, 'always'), ...namesIn(nearer, 'never')];
  const kept = (list: string): string[] =>
    namesIn(inherited, list).filter((name) => !named.includes(name));
  const personas = isRecord(inherited.personas) ? inherited.personas : {};
  return { ...inherited, personas: { ...personas, always: kept('always'), never: kept('never') } };
}

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}
