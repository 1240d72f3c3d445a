import type { Scope } from '../diff/scope/scope.js';
import { ignored } from '../diff/scope/stand-ins.js';
import type { Grounded } from '../panel/ground/ground-findings.js';
import type { Provenance } from '../report/provenance.js';
import { removalOf } from '../report/report.js';
import type { ReviewRequest } from './request.js';

type Limited = Pick<ReviewRequest, 'paths'>;

const OUTSIDE = 'outside the named paths';

/** The other files stay in the change, so that no rule or reviewer takes them for missing. */
export function scopeWithinPaths(scope: Scope, { paths }: Limited): Scope {
  if (paths === undefined) return scope;
  const outside = Array.from(paths.outside, (path) => [path, ignored(OUTSIDE)] as const);
  return {
    readable: scope.readable.filter(({ path }) => !paths.outside.has(path)),
    setAside: new Map([...scope.setAside, ...outside]),
  };
}

/** A reviewer can look the rest of the change up, but was not asked to judge it. */
export function findingsWithinPaths(grounded: Grounded, { paths }: Limited): Grounded {
  const strays = grounded.candidates.filter(({ file }) => paths?.outside.has(file));
  return {
    candidates: grounded.candidates.filter((candidate) => !strays.includes(candidate)),
    removed: [...grounded.removed, ...strays.map((each) => removalOf(each, 'outside', OUTSIDE))],
  };
}

export function provenanceOf({
  settingsOrigin,
  paths,
}: Pick<ReviewRequest, 'settingsOrigin' | 'paths'>): Provenance {
  return {
    ...(settingsOrigin && { settings: settingsOrigin }),
    ...(paths && { paths: paths.named }),
  };
}
