import { posix } from 'node:path';
import { stringify } from 'yaml';
import { encodePath } from '../report/encode-path.js';
import { joinBlocks } from '../report/markdown/blocks.js';
import { codeBlock, codeSpan, languageOf } from '../report/markdown/code.js';
import { safeLine, safeMarkdown } from '../report/markdown/safe-text.js';
import type { Prose } from './ask-for-prose.js';
import type { Lesson } from './lesson.js';
import { NOTE_FORMAT, NOTES_FOLDER, type Note } from './note.js';

const SLUG_WORDS = 8;
const SLUG_CHARACTERS = 60;
const NOT_RECORDED = 'Not recorded.';

interface NoteDraft {
  lesson: Lesson;
  prose: Prose | null;
  related: readonly Note[];
  today: string;
}

export function pathOfNote({ id, title, fate }: Lesson): string {
  const words = title.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const slug = words.slice(0, SLUG_WORDS).join('-').slice(0, SLUG_CHARACTERS);
  // The id may come from a saved report, and must not name a folder.
  const name = [slug, id.replace(/\W/g, '')].filter(Boolean).join('-');
  return `${NOTES_FOLDER}/${fate}-findings/${name}.md`;
}

export function linkToNote({ title, path }: Note, from: string): string {
  return `[${safeLine(title)}](${addressOfNote(path, from)})`;
}

export function addressOfNote(path: string, from: string): string {
  return encodePath(posix.relative(posix.dirname(`/${from}`), `/${path}`));
}

export function writeNote({ lesson, prose, related, today }: NoteDraft): string {
  const links = related.map((note) => `- ${linkToNote(note, pathOfNote(lesson))}`).join('\n');
  const sections = {
    ...(lesson.fate === 'dismissed' ? dismissalSections(lesson) : solutionSections(lesson, prose)),
    ...(links === '' ? {} : { Related: links }),
  };
  const blocks = Object.entries(sections).flatMap(([heading, text]) => [
    `## ${heading}`,
    text || NOT_RECORDED,
  ]);
  return `${joinBlocks([frontMatter(lesson, today), `# ${safeLine(lesson.title)}`, ...blocks])}\n`;
}

function frontMatter(lesson: Lesson, today: string): string {
  const isDismissal = lesson.fate === 'dismissed';
  const fields = {
    conclave_format: NOTE_FORMAT,
    kind: isDismissal ? 'dismissal' : 'solution',
    title: lesson.title,
    date: today,
    finding: lesson.id,
    severity: lesson.severity,
    paths: [lesson.file],
    symptoms: [lesson.why],
    reason: isDismissal ? lesson.reason : undefined,
  };
  return `---\n${stringify(fields, { lineWidth: 0 })}---`;
}

function solutionSections(lesson: Lesson, prose: Prose | null): Record<string, string> {
  const written = (key: keyof Prose, fallback = ''): string =>
    safeMarkdown(prose?.[key] ?? '') || safeMarkdown(fallback);
  return {
    Problem: joinBlocks([written('problem', lesson.title), showQuote(lesson)]),
    Symptoms: written('symptoms', lesson.why),
    'What did not work': written('what_did_not_work'),
    Solution: joinBlocks([written('solution', lesson.reason), showFix(lesson)]),
    'Why it works': written('why_it_works'),
    Prevention: written('prevention'),
  };
}

function dismissalSections(lesson: Lesson): Record<string, string> {
  return {
    Finding: joinBlocks([safeMarkdown(lesson.why), showQuote(lesson)]),
    'Why it was dismissed': safeMarkdown(lesson.reason),
    Effect:
      "Conclave leaves this kind of finding out of reviews of `paths`, unless it is a P0 or a rule's. Delete this note to undo that.",
  };
}

function showQuote({ file, quote }: Lesson): string {
  if (quote === '') return `In ${codeSpan(file)}.`;
  return `In ${codeSpan(file)}:\n\n${codeBlock(quote, languageOf(file))}`;
}

function showFix({ file, diff, suggestion }: Lesson): string {
  if (diff !== '') return `The file changed as follows:\n\n${codeBlock(diff, 'diff')}`;
  return suggestion && `The review suggested:\n\n${codeBlock(suggestion, languageOf(file))}`;
}
