import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Inputs } from './section.js';

const labelledComment = z.object({
  label: z.string(),
  path: z.string(),
  side: z.enum(['left', 'right']),
  from_line: z.int(),
  to_line: z.int(),
  note: z.string(),
});

const caseSchema = z.object({
  repo: z.string(),
  number: z.int(),
  base: z.string(),
  head: z.string(),
  title: z.string(),
  comments: z.array(labelledComment),
});

export type Case = z.output<typeof caseSchema> & { folder: string };

/** Labelled pull requests, each with the folder of its repository's clone. */
export function readCasesFile(path: string, repositories: string): Case[] {
  const cases = z.array(caseSchema).parse(JSON.parse(readFileSync(path, 'utf8')));
  return cases.map((each) => ({ ...each, folder: join(repositories, each.repo) }));
}

export function readCases({ data, repositories }: Inputs) {
  return readCasesFile(join(data, 'pull-requests', 'cases.json'), repositories);
}
