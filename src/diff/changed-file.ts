import { sumOf } from '../support/collections.js';
import type { ChangedFile } from './change.js';
import { isOversized, type PatchSection } from './parse-patch.js';

const NO_MODE = '000000';
const SPECIAL_MODES: Readonly<Record<string, ChangedFile['kind']>> = {
  '120000': 'symlink',
  '160000': 'submodule',
};

export interface FileIdentity extends Pick<ChangedFile, 'path' | 'oldPath' | 'status'> {
  oldMode: string | undefined;
  newMode: string | undefined;
}

/** Joins who a file is with the parts of the patch that are about it. */
export function changedFileFrom(sections: PatchSection[], identity: FileIdentity): ChangedFile {
  const [from, to] = [identity.oldMode, identity.newMode].map((mode) =>
    mode === NO_MODE ? undefined : mode,
  );
  return {
    path: identity.path,
    oldPath: identity.oldPath,
    status: identity.status,
    kind: SPECIAL_MODES[to ?? from ?? ''] ?? contentKind(sections),
    modeChange: modeChangeOf(from, to),
    additions: sumOf(sections, (section) => section.additions),
    deletions: sumOf(sections, (section) => section.deletions),
    hunks: sections.flatMap((section) => section.hunks),
  };
}

function contentKind(sections: PatchSection[]): ChangedFile['kind'] {
  if (sections.some(isOversized)) return 'oversized';
  const header = sections.flatMap((section) => section.header);
  return header.some((line) => /^(?:Binary files|GIT binary) /.test(line)) ? 'binary' : 'text';
}

export function modeChangeOf(from?: string, to?: string): ChangedFile['modeChange'] {
  return from !== undefined && to !== undefined && from !== to ? { from, to } : null;
}
