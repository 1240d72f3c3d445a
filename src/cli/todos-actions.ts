import { relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { SecretMasker } from '../code/secret-masker.js';
import { findingSchema } from '../findings/finding-schema.js';
import { parsePlan } from '../plans/read/parse-plan.js';
import { plainText } from '../report/text/plain-text.js';
import { renderTable } from '../report/text/table.js';
import { reviewChange } from '../review/review-change.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { countOf, dateToday } from '../support/words.js';
import { draftsForFindings, draftsForPlan, type TodoFinding } from '../todos/drafts.js';
import { blockersOf, formatId, type Status } from '../todos/todo.js';
import { TodoFolder } from '../todos/todo-folder.js';
import { EXIT } from './exit-codes.js';
import { watchInterrupts } from './interrupts.js';
import { toJson } from './output.js';
import { sourceOnDisk } from './plans-sources.js';
import { readSavedReport } from './saved-report.js';
import { keepStats } from './stats-store.js';
import { prepareTarget, readOptions, type TargetFlags } from './target.js';
import { readWorkingPolicy } from './working-policy.js';

export interface CreateFlags extends TargetFlags {
  plan?: string;
  from?: string;
}

const savedReview = z.object({ findings: z.array(findingSchema), problems: z.array(z.string()) });

async function openFolder(): Promise<{ root: string; folder: TodoFolder }> {
  const { root, settings } = await readWorkingPolicy();
  return { root, folder: new TodoFolder(root, settings.todos.folder.replace(/[\\/]+$/, '')) };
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
  const { root, folder } = await openFolder();
  const { findings, problems } =
    plan === undefined ? await obtainReview(flags) : { findings: [], problems: [] };
  const inCode = findings.filter(({ file }) => !folder.holds(file));
  const existing = await folder.list();
  const firstId = await folder.nextId(existing);
  const drafts =
    plan === undefined
      ? draftsForFindings(inCode, existing, firstId)
      : draftsForPlan(await readPlan(plan, root), existing, firstId);
  const paths = await folder.add(drafts, dateToday());
  process.stdout.write(
    plainText([...paths, `Added ${countOf(paths.length, 'todo')}.\n`].join('\n')),
  );
  for (const problem of problems)
    process.stderr.write(`conclave: The review is incomplete. ${plainText(problem)}\n`);
  return problems.length > 0 ? EXIT.incomplete : EXIT.passed;
}

async function obtainReview(
  flags: CreateFlags,
): Promise<{ findings: TodoFinding[]; problems: string[] }> {
  if (flags.from !== undefined) return readSavedReport(flags.from, savedReview);
  const options = await readOptions(flags);
  if (options.access.models === null) process.stderr.write('Rules only: no model is used.\n');
  watchInterrupts();
  const report = await withScratchFolder(async (scratch) =>
    reviewChange(await prepareTarget(flags, options, scratch)),
  );
  await keepStats(report);
  return report;
}

async function readPlan(path: string, root: string): Promise<ReturnType<typeof parsePlan>> {
  const text = await new SecretMasker().mask(await sourceOnDisk('.', path, true).read());
  const plan = parsePlan(relative(root, resolve(path)).split(sep).join('/'), text);
  if (plan.units.length > 0) return plan;
  throw new UsageError(
    `${path} has no units of work.`,
    'Head each one like "Unit 1", "Step 1" or "Task 1".',
  );
}

export async function listTodos({ all, format }: { all?: boolean; format: string }): Promise<void> {
  const everything = await (await openFolder()).folder.list();
  const todos = everything
    .filter(({ status }) => all ?? status !== 'complete')
    .map((todo) => {
      const { id, path, status, priority, title } = todo;
      return {
        id: formatId(id),
        path,
        status,
        priority,
        title,
        blockedBy: blockersOf(todo, everything).map(formatId),
      };
    });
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
  const { folder } = await openFolder();
  const [todo, twin] = (await folder.list()).filter((each) => each.id === Number(id));
  if (todo === undefined)
    throw new UsageError(`There is no todo ${id}.`, 'See "conclave todos list --all".');
  if (twin !== undefined)
    throw new UsageError(`${todo.path} and ${twin.path} have the same id.`, 'Renumber one.');
  process.stdout.write(`${plainText(await folder.setStatus(todo, status))}\n`);
}
