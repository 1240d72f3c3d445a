import { posix } from 'node:path';
import { roleOf } from '../diff/file-role.js';
import { foldersAbove } from '../support/paths.js';

/** Folders that hold subsystems and are none themselves. */
const CONTAINERS =
  /^(?:(?:src|source|lib|libs|app|apps|pkg|internal|cmd|packages|crates|services|modules|plugins|features)\/)*(?:main\/(?:java|kotlin|scala)\/(?:[^/]+\/){0,3})?(?:[^/]+\/)?/;
const PACKAGE_FILE = /^(?!requirements|constraints|environment|libs\.|directory\.)/i;

export interface Home {
  /** The folder of the nearest manifest, or `.`. */
  packageFolder: string;
  /** A package of a monorepo, or else the first folder with a name of its own. */
  subsystem: string;
}

export function locatePaths(treePaths: readonly string[]): (path: string) => Home {
  const manifests = treePaths.filter(
    (path) => roleOf(path) === 'manifest' && PACKAGE_FILE.test(posix.basename(path)),
  );
  const packages = new Set(manifests.map((path) => posix.dirname(path)));
  return (path) => {
    const packageFolder = foldersAbove(path).find((folder) => packages.has(folder)) ?? '.';
    const folder = CONTAINERS.exec(path)?.[0].slice(0, -1) ?? '';
    return { packageFolder, subsystem: packageFolder === '.' ? folder || '.' : packageFolder };
  };
}
