/** Lines count from 1, and both ends are included. */
export interface LineRange {
  line: number;
  endLine: number;
}

/** A heading, a paragraph, a list item's first paragraph or a table row. Never code or HTML. */
export interface Block extends LineRange {
  kind: 'heading' | 'paragraph' | 'item' | 'row';
  /** Markdown, without the marks that make it a heading, an item or a checkbox. */
  text: string;
  /** A heading's level; for the rest, how many lists and tables hold it. */
  depth: number;
  checked: boolean | null;
  /** The titles of the headings above it, outermost first. */
  headings: readonly string[];
}

export interface Section extends LineRange {
  title: string;
  depth: number;
}

export interface Entry extends LineRange {
  text: string;
}

export interface Requirement extends Entry {
  /** As `R1`, or null in a list that gives none. */
  id: string | null;
}

export interface Reference {
  id: string;
  line: number;
}

export interface PlannedFile {
  path: string;
  action: 'create' | 'modify' | 'delete' | 'test' | 'read' | 'unstated';
  line: number;
}

export interface Unit extends LineRange {
  /** `U1` for both "U1" and "Unit 1"; otherwise as `Step 1`, `Phase 1`, `Task 1` or `T001`. */
  id: string;
  title: string;
  isDone: boolean;
  files: PlannedFile[];
  dependencies: Reference[];
  /** True also where it says that it has none. */
  statesDependencies: boolean;
  requirements: Reference[];
  tests: Entry[];
  verification: Entry[];
}

export interface Question extends Entry {
  state: 'open' | 'blocking' | 'answered' | 'deferred';
}

export interface Plan {
  path: string;
  /** With LF line ends and no byte-order mark. */
  text: string;
  lines: string[];
  title: string | null;
  frontMatter: Record<string, unknown>;
  /** In lower case. */
  status: string | null;
  /** The document that the plan was made from: a path, an address or a description. */
  source: Entry | null;
  blocks: Block[];
  /** Every heading; a section's range includes its subsections. */
  sections: Section[];
  requirements: Requirement[];
  units: Unit[];
  /** Those listed for the plan as a whole, outside any unit. */
  files: PlannedFile[];
  acceptanceCriteria: Entry[];
  scopeLimits: Entry[];
  openQuestions: Question[];
}
