import type { Finding } from '../../findings/finding.js';

const LEAD = 'Partly fixed. ';

/** What is left to do for a finding that is partly resolved. */
export function progressOf({ notes }: Finding): string {
  return notes.find((note) => note.startsWith(LEAD))?.slice(LEAD.length) ?? '';
}

export function withProgress(finding: Finding, reason: string): Finding {
  const notes = [LEAD + reason, ...withoutProgress(finding).notes];
  return { ...finding, notes, standing: 'partly-resolved' };
}

export function withoutProgress(finding: Finding): Finding {
  const notes = finding.notes.filter((note) => !note.startsWith(LEAD));
  return { ...finding, notes, standing: 'open' };
}
