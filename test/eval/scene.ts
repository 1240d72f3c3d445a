import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Case } from '../../bench/cases.js';
import { runEvaluation } from '../../bench/eval/command.js';
import { AVERAGE, FILE } from '../review/scenes.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';

type Comment = Case['comments'][number];

export function comment(fields: Partial<Comment> = {}): Comment {
  const note = 'This divides by zero when the list is empty.';
  return { label: 'valid', path: FILE, side: 'right', from_line: 4, to_line: 4, note, ...fields };
}

/** A repository with one pull request, and the means to evaluate cases in it. */
export function createScene() {
  const repository = new TestRepository({ 'README.md': 'Shop\n' });
  const sample = {
    repo: basename(repository.path),
    number: 1,
    base: repository.git('rev-parse', 'HEAD'),
    head: repository.commit(AVERAGE),
    title: 'Average prices',
    comments: [comment(), comment({ from_line: 1, to_line: 1, note: 'Rename the parameter.' })],
  };

  async function evaluate(cases: unknown, options: string[] = [], environment = {}) {
    const path = join(temporaryFolder(), 'cases.json');
    writeFileSync(path, typeof cases === 'string' ? cases : JSON.stringify(cases));
    const [printed, warned]: [string[], string[]] = [[], []];
    const code = await runEvaluation(
      ['--cases', path, '--repositories', dirname(repository.path), ...options],
      { ...CLEAN_ENVIRONMENT, ...environment },
      { print: (text) => printed.push(text), warn: (text) => warned.push(text) },
    );
    return { code, output: printed.join('\n'), errors: warned.join('\n') };
  }

  return { repository, sample, evaluate };
}
