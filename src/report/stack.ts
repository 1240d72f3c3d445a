import { countOf } from '../support/words.js';

export interface StackLayer {
  title: string;
  /** Whole files. A renamed one goes by its new path. */
  files: string[];
  /** Added and removed lines, ignored files aside. */
  lines: number;
  /** Why it can be reviewed and merged without the layers above it. */
  why: string;
  /** From CODEOWNERS. */
  owners: string[];
  /** The layers whose changes it needs. The bottom one is 1. */
  dependsOn: number[];
  /** Only once the stack is built. */
  branch?: string;
}

/** One change as two to five. Titles, reasons, paths and owners are all untrusted text. */
export interface Stack {
  /** Bottom first. */
  layers: StackLayer[];
  /** Whether Conclave would bring it up unasked. */
  isSuggested: boolean;
  /** Why it would, or why not. */
  reasons: string[];
  /** What drew the boundaries. */
  source: 'commits' | 'code' | 'model';
  /** A diff file has no repository behind it. Nothing is ever built. */
  checked: 'imports' | 'imports-in-diff';
}

export type StackProposal = { stack: Stack } | { stack: null; reason: string };

const SOURCES: Readonly<Record<Stack['source'], string>> = {
  commits: "The layers follow the author's commits.",
  code: 'The layers follow the imports, the owners and the kind of each change.',
  model: 'A model drew and named the layers.',
};

export function stackHeadline({ layers, isSuggested }: Stack): string {
  return `This change ${isSuggested ? 'would be easier to review' : 'can be split'} as a stack of ${layers.length}`;
}

export function reasonsLead({ isSuggested }: Stack): string {
  return isSuggested ? 'Why split it' : 'Conclave would not have suggested it';
}

export function describeCheck({ source, checked }: Stack): string {
  const imports = checked === 'imports' ? 'imports' : 'the imports that the diff shows';
  return `${SOURCES[source]} Checked: ${imports}, not a build. Run the tests on each layer.`;
}

export function describeLayerSize({ files, lines }: StackLayer): string {
  return `${countOf(files.length, 'file')}, ${countOf(lines, 'line')}`;
}
