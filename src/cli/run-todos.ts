import { readSavedReport } from '../local/named-files.js';
import { keepStats } from '../local/stats-store.js';
import { readOptions, withRequest, type TargetFlags } from '../local/target.js';
import {
  addFindingTodos,
  addPlanTodos,
  readTodos,
  setTodoStatus,
  todoSourceSchema,
  type TodoSource,
} from '../local/todos.js';
import { plainText } from '../report/text/plain-text.js';
import { renderTable } from '../report/text/table.js';
import { reviewChange } from '../review/review-change.js';
import { UsageError } from '../support/errors.js';
import { countOf } from '../support/words.js';
import type { Status } from '../todos/todo.js';
import { EXIT } from './exit-codes.js';
import { watchInterrupts } from './interrupts.js';
import { toJson } from './output.js';
import { workspace } from './workspace.js';

export interface CreateFlags extends TargetFlags {
  plan?: string;
  from?: string;
}

export async function createTodos(flags: CreateFlags): Promise<number> {
  const { plan, from, range, staged, diff, pr } = flags;
  if (
    [plan, from, range ?? staged ?? diff ?? pr].filter((source) => source !== undefined).length > 1
  ) {
    throw new UsageError('More than one source was given.', 'Use a target, --plan or --from.');
  }
  if (flags.config !== undefined && (plan ?? from) !== undefined) {
    throw new UsageError(
      '--config is for a review, and --plan and --from run none.',
      'Leave it out.',
    );
  }
  const { paths, problems } = await (plan === undefined
    ? addFindingTodos(() => obtainReview(flags), workspace)
    : addPlanTodos(plan, workspace));
  process.stdout.write(
    plainText([...paths, `Added ${countOf(paths.length, 'todo')}.\n`].join('\n')),
  );
  for (const problem of problems) workspace.warn(`The review is incomplete. ${problem}`);
  return problems.length > 0 ? EXIT.incomplete : EXIT.passed;
}

async function obtainReview(flags: CreateFlags): Promise<TodoSource> {
  if (flags.from !== undefined) return readSavedReport(flags.from, todoSourceSchema);
  const options = await readOptions(flags, workspace);
  if (options.access.models === null) workspace.note('Rules only: no model is used.');
  watchInterrupts();
  const report = await withRequest(flags, options, workspace, reviewChange);
  await keepStats(report, workspace);
  return report;
}

export async function listTodos({ all, format }: { all?: boolean; format: string }): Promise<void> {
  const todos = await readTodos(workspace, all);
  const rows = todos.map(({ id, status, priority, title, blockedBy }) => {
    const state = blockedBy.length > 0 ? `waits for ${blockedBy.join(', ')}` : 'unblocked';
    return [id, status, priority, status === 'complete' ? '' : state, title];
  });
  process.stdout.write(
    format === 'json'
      ? toJson({ version: 1, todos })
      : renderTable(rows) || 'There are no open todos.\n',
  );
}

export async function markTodo(id: string, status: Status): Promise<void> {
  process.stdout.write(`${plainText(await setTodoStatus(id, status, workspace))}\n`);
}
