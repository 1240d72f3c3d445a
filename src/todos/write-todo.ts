import { Document, isCollection } from 'yaml';
import { safeLine } from '../report/markdown/safe-text.js';
import type { Draft } from './drafts.js';
import { formatId } from './todo.js';

const SLUG_WORDS = 6;

export function nameOfDraft({ id, priority, title }: Draft): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['todo'];
  return `${formatId(id)}-pending-${priority}-${words.slice(0, SLUG_WORDS).join('-').slice(0, 60)}.md`;
}

export function renderDraft(draft: Draft, today: string): string {
  const sections = {
    'Problem Statement': draft.problem,
    Findings: draft.findings,
    'Proposed Solutions': draft.solutions,
    'Recommended Action': draft.action,
    'Acceptance Criteria': draft.criteria.map((criterion) => `- [ ] ${criterion}`).join('\n'),
    'Work Log': `- ${today}: Created by Conclave.`,
  };
  const body = Object.entries(sections).map(([heading, text]) => `## ${heading}\n\n${text}\n`);
  const page = [`# ${safeLine(draft.title, 200)}\n`, ...body].join('\n');
  // A file mentions nobody, and the spaces that defuse `@Name` or `$name` would hide it from a search.
  return `---\n${frontMatterOf(draft)}---\n\n${page.replaceAll('\u200B', '')}`;
}

function frontMatterOf({ id, priority, tags, dependencies, origin }: Draft): string {
  const fields = {
    status: 'pending',
    priority,
    issue_id: formatId(id),
    tags,
    dependencies: dependencies.map(formatId),
    conclave: { version: 1, ...origin },
  };
  const document = new Document(fields);
  for (const key of ['tags', 'dependencies']) {
    const list = document.get(key);
    if (isCollection(list)) list.flow = true;
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
