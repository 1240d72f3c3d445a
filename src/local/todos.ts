import { relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { SecretMasker } from '../code/secret-masker.js';
import { findingSchema } from '../findings/finding-schema.js';
import { parsePlan } from '../plans/read/parse-plan.js';
import { UsageError } from '../support/errors.js';
import { dateToday } from '../support/words.js';
import { draftsForFindings, draftsForPlan, type TodoFinding } from '../todos/drafts.js';
import { blockersOf, formatId, type Status, type Todo } from '../todos/todo.js';
import { TodoFolder } from '../todos/todo-folder.js';
import { readPlanFile } from './named-files.js';
import { readWorkingPolicy, warnOfInherited, type Workspace } from './workspace.js';

/** The part of a report that todos are made from. */
export interface TodoSource {
  findings: TodoFinding[];
  problems: string[];
}

export const todoSourceSchema = z.object({
  findings: z.array(findingSchema),
  problems: z.array(z.string()),
});

interface AddedTodos {
  paths: string[];
  /** Why the review is incomplete, if it is. */
  problems: string[];
}

interface ListedTodo extends Pick<Todo, 'path' | 'status' | 'priority' | 'title'> {
  id: string;
  blockedBy: string[];
}

/** The settings are read first, so that no review is paid for whose todos have nowhere to go. */
export async function addFindingTodos(
  review: () => Promise<TodoSource>,
  workspace: Workspace,
): Promise<AddedTodos> {
  const { folder } = await openFolder(workspace);
  const { findings, problems } = await review();
  const inCode = findings.filter(({ file }) => !folder.holds(file));
  const existing = await folder.list();
  const drafts = draftsForFindings(inCode, existing, await folder.nextId(existing));
  return { paths: await folder.add(drafts, dateToday()), problems };
}

export async function addPlanTodos(path: string, workspace: Workspace): Promise<AddedTodos> {
  const { root, folder } = await openFolder(workspace);
  const existing = await folder.list();
  const firstId = await folder.nextId(existing);
  const drafts = draftsForPlan(await readPlan(path, root, workspace), existing, firstId);
  return { paths: await folder.add(drafts, dateToday()), problems: [] };
}

export async function readTodos(workspace: Workspace, all?: boolean): Promise<ListedTodo[]> {
  const everything = await (await openFolder(workspace)).folder.list();
  return everything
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
}

/** Gives the todo's new path. */
export async function setTodoStatus(
  id: string,
  status: Status,
  workspace: Workspace,
): Promise<string> {
  const { folder } = await openFolder(workspace);
  const [todo, twin] = (await folder.list()).filter((each) => each.id === Number(id));
  if (todo === undefined)
    throw new UsageError(`There is no todo ${id}.`, 'See "conclave todos list --all".');
  if (twin !== undefined)
    throw new UsageError(`${todo.path} and ${twin.path} have the same id.`, 'Renumber one.');
  return folder.setStatus(todo, status);
}

async function openFolder(workspace: Workspace): Promise<{ root: string; folder: TodoFolder }> {
  const policy = await readWorkingPolicy(workspace);
  warnOfInherited(policy, workspace);
  const { root, settings } = policy;
  return { root, folder: new TodoFolder(root, settings.todos.folder.replace(/[\\/]+$/, '')) };
}

async function readPlan(
  path: string,
  root: string,
  { directory }: Workspace,
): Promise<ReturnType<typeof parsePlan>> {
  const file = resolve(directory, path);
  const text = await new SecretMasker().mask(await readPlanFile(file));
  const plan = parsePlan(relative(root, file).split(sep).join('/'), text);
  if (plan.units.length > 0) return plan;
  throw new UsageError(
    `${path} has no units of work.`,
    'Head each one like "Unit 1", "Step 1" or "Task 1".',
  );
}
