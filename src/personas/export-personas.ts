import { stringify } from 'yaml';
import { normaliseLineEnds } from '../support/decode-text.js';
import { digest } from '../support/digest.js';
import type { Persona } from './persona.js';

/** Where each assistant looks, and its names for tools that only read. */
const TARGETS = {
  claude: {
    path: (name: string) => `.claude/agents/${name}.md`,
    fields: { tools: 'Read, Grep, Glob' },
  },
  copilot: {
    path: (name: string) => `.github/agents/${name}.agent.md`,
    fields: { tools: ['read', 'search'] },
  },
  gemini: {
    path: (name: string) => `.gemini/agents/${name}.md`,
    fields: { tools: ['read_file', 'grep_search', 'glob'] },
  },
  windsurf: { path: (name: string) => `.windsurf/skills/${name}/SKILL.md`, fields: {} },
};

export type ExportTarget = keyof typeof TARGETS;
export const EXPORT_TARGETS = Object.keys(TARGETS) as ExportTarget[];

const COPILOT_CHARACTERS = 30_000;
const SEAL_LENGTH = 16;
/** Version 1 of the seal: a digest of everything above it. */
const SEAL = /\n<!-- conclave:export:1 (\w+) -->\s*$/;

/** A brief assumes the panel's common rules, which another assistant has not been given. */
const PREAMBLE = `Review the change or document that you are given, in your own field only, and change \
nothing. For each defect give the file and line, a verbatim quote, what breaks and when, the fix, a \
severity from P0 (critical) to P3 (the author's call), and a confidence from 0 to 1. Report nothing \
below 0.6. Where the brief names a field of a reply, write a section of that name. No findings is a \
good answer.`;

/** A persona as a file for another assistant. Null if that assistant would refuse its length. */
export function exportPersona(
  persona: Persona,
  target: ExportTarget,
): { path: string; text: string | null } {
  const { name, description, brief } = persona;
  const { path, fields } = TARGETS[target];
  const frontMatter = stringify({ name, description, ...fields }, { lineWidth: 0 });
  const content = `---\n${frontMatter}---\n\n${PREAMBLE}\n\n${brief}\n`;
  const text = `${content}\n<!-- conclave:export:1 ${digest(content, SEAL_LENGTH)} -->\n`;
  const isTooLong = target === 'copilot' && text.length - frontMatter.length > COPILOT_CHARACTERS;
  return { path: path(name), text: isTooLong ? null : text };
}

/** Whether a file is as an export left it. Line ends aside, since git may have converted them. */
export function isUneditedExport(text: string): boolean {
  const normal = normaliseLineEnds(text);
  const seal = SEAL.exec(normal);
  return seal !== null && seal[1] === digest(normal.slice(0, seal.index), SEAL_LENGTH);
}
