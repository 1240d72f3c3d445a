import type { SecretMasker } from '../../code/secret-masker.js';
import type { Change } from '../../diff/change.js';
import type { Claim } from '../../findings/finding.js';
import { EMPTY_TREE, type Tree } from '../../git/tree.js';
import type { Tool } from '../../model/question.js';
import type { Persona } from '../../personas/persona.js';
import { DOCUMENT_FINDINGS_FORMAT } from '../ask/findings-format.js';
import { advisesDeletingByPath } from '../join/protected-records.js';
import type { Subject } from '../subject.js';
import { DOCUMENT_SYSTEM, showDocument } from './document-prompt.js';

/** A masked document. */
export interface Document {
  path: string;
  text: string;
}

export interface DocumentReading {
  masker: SecretMasker;
  tools: Tool[];
  today: string;
  language: string;
  /** Where several models speak for one persona, the one whose name its findings also carry. */
  modelName?: string;
}

export function documentSubject(
  document: Document,
  personas: readonly Persona[],
  known: readonly Claim[],
  reading: DocumentReading,
): Subject {
  const { masker, tools, modelName } = reading;
  const shared = showDocument(document, known, reading);
  const questions = personas.map(({ name, brief }) => ({
    role: 'review' as const,
    persona: modelName === undefined ? name : `${name} (${modelName})`,
    system: DOCUMENT_SYSTEM,
    shared,
    task: `Your brief: ${name}\n\n${brief}`,
    format: DOCUMENT_FINDINGS_FORMAT,
    tools,
  }));
  return {
    batches: [{ batch: [], questions }],
    change: asChange(document),
    masker,
    known,
    confidence: { usual: 0.5, critical: 0.5 },
    hasPlaces: false,
    isProtected: advisesDeletingByPath,
    // There is one document and no "before", so only the quote decides where a finding belongs.
    adapt: (finding) => ({
      ...finding,
      file: document.path,
      pre_existing: false,
      route: finding.route === 'advisory' ? 'manual' : finding.route,
    }),
  };
}

/** The document as the only file there is, so that a quote from any other finds no ground. */
export function asChange({ path, text }: Document): Change {
  const headTree: Tree = {
    ...EMPTY_TREE,
    paths: () => Promise.resolve([path]),
    read: (paths) => Promise.resolve(new Map(paths.includes(path) ? [[path, text]] : [])),
  };
  const labels = { subject: path, base: '', head: '', title: '', description: '' };
  return { ...labels, commits: [], files: [], baseTree: EMPTY_TREE, headTree };
}
