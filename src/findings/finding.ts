import { compareSeverity, type Severity } from './severity.js';

/** How a fix should be applied, least cautious first. */
export const ROUTES = ['auto', 'confirm', 'manual', 'advisory'] as const;
type Route = (typeof ROUTES)[number];

/** Lines of one file. On the `old` side they are removed lines, numbered as in the base. */
export interface Location {
  file: string;
  line: number;
  endLine: number;
  side: 'new' | 'old';
}

/** Whole lines of the head, and those that replace them. An empty `fix` deletes them. */
export interface Edit extends Omit<Location, 'side'> {
  quote: string;
  fix: string;
}

/** Another place of a finding's defect. What it leaves out is as in the finding, but for `edits`. */
export type Place = Omit<Location, 'side'> &
  Partial<Pick<Claim, 'side' | 'quote' | 'title' | 'why' | 'fix' | 'edits' | 'route'>>;

/** A defect that is tied to real lines, but has no id yet. */
export interface Claim extends Location {
  severity: Severity;
  confidence: number;
  title: string;
  why: string;
  /** Lines `line` to `endLine` as they stand in the file, with secrets masked. */
  quote: string;
  /** Of a secret in the quote. Masked, one secret looks like the next. */
  fingerprint?: string | undefined;
  /** Whole lines that replace the quote. An empty string deletes it. */
  fix: string | null;
  /** The rest of the fix, on other lines. It is applied whole or not at all. Never empty. */
  edits?: Edit[] | undefined;
  route: Route;
  source: 'rule' | 'panel';
  /** The personas, or the one rule, that reported it. */
  reviewers: string[];
  /** What the other reviewers of the same defect said. */
  evidence: { reviewer: string; why: string }[];
  /** Remarks from merging, such as a disagreement on severity. */
  notes: string[];
  /** The other places of the same defect. Absent when there are none. */
  places?: Place[] | undefined;
  /** Ties the places that the editor has grouped, until they are joined. No report holds it. */
  cause?: { key: number; isLead: boolean; openId: string | undefined } | undefined;
}

/** A person's comment that a finding holds the author to, or that has made the same point. */
interface Reference {
  kind: 'request' | 'repeat';
  label: string;
  url: string;
}

export interface Finding extends Claim {
  id: string;
  /**
   * What the second reader made of it; a rule needs none. `unverified` means that the verifier
   * failed, and `unchecked` that the finding was too minor to ask about.
   */
  verification: 'confirmed' | 'uncertain' | 'unverified' | 'unchecked';
  /** Next to the last review. `unjudged` is open, and a push may have fixed it unnoticed. */
  standing: 'new' | 'open' | 'partly-resolved' | 'unjudged';
  references: Reference[];
  /** The team's note on this problem. `url` is known only on a pull request. */
  knownPattern?: { title: string; path: string; url: string | null };
  /** Whether this finding fails the gate. */
  blocking: boolean;
}

/** Without a fix to apply, the remedy is left to a person, at every place. */
export function withoutFix<Some extends Claim>(claim: Some): Some {
  const route = claim.route === 'advisory' ? 'advisory' : 'manual';
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- named to be left out
  const places = claim.places?.map(({ fix, edits, route, ...place }) => place);
  return {
    ...claim,
    fix: null,
    ...(claim.edits && { edits: undefined }),
    route,
    ...(places && { places }),
  };
}

/** The order of a report: severity, confidence, file, line. */
export function compareClaims(first: Claim, second: Claim): number {
  return (
    compareSeverity(first.severity, second.severity) ||
    second.confidence - first.confidence ||
    first.file.localeCompare(second.file, 'en') ||
    first.line - second.line ||
    first.title.localeCompare(second.title, 'en')
  );
}
