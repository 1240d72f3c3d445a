import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { ChangedFile, DiffLine } from './change.js';
import type { ReplyFormat } from '../model/question.js';

/**
 * Encloses text that somebody else wrote. The tag carries the text's own hash, so the text cannot
 * close it, and equal texts still give equal prompts.
 */
export function fence(name: string, text: string): string {
  const tag = `${name}-${createHash('sha256').update(text).digest('hex').slice(0, 10)}`;
  return `<${tag}>\n${text}\n</${tag}>`;
}

/** A path that could pass for more than one line of a prompt is quoted. */
export function showPath(path: string): string {
  return /\p{Cc}/u.test(path) ? JSON.stringify(path) : path;
}

export function showLine({ kind, text, newLine }: DiffLine): string {
  const gutter = kind === 'removed' ? '-' : `${newLine}${kind === 'added' ? '+' : ' '}`;
  return withGutter(gutter, text);
}

/**
 * Git ends a line only at LF. Compilers also end one at a lone CR or a Unicode separator, so what
 * follows one inside a comment is code. Each such part gets a row, under the same number.
 */
export function withGutter(gutter: string, text: string): string {
  return gutter + text.replace(/[\r\u2028\u2029]/g, `\n${gutter}`);
}

export function showFileHeading(file: ChangedFile): string {
  const remarks = [
    file.oldPath === file.path ? file.status : `${file.status} from ${showPath(file.oldPath)}`,
    file.kind === 'symlink' && 'a symbolic link, whose line is its target',
    file.modeChange && `mode ${file.modeChange.from} to ${file.modeChange.to}`,
  ];
  return `## ${showPath(file.path)} (${remarks.filter(Boolean).join('; ')})`;
}

export function showFileDiff(file: ChangedFile): string {
  const hunks = file.hunks.map((hunk) => hunk.lines.map(showLine).join('\n'));
  return `${showFileHeading(file)}\n${hunks.join('\n…\n')}`;
}

/** A format whose reply is of use only when it is whole. */
export function strictFormat<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
  reader: z.ZodType<z.output<Schema>> = schema as z.ZodType<z.output<Schema>>,
): ReplyFormat<z.output<Schema>> {
  return {
    name,
    schema,
    read(json) {
      const result = reader.safeParse(json);
      if (result.success) return { value: result.data, problems: [] };
      return { value: null, problems: [z.prettifyError(result.error)] };
    },
  };
}
