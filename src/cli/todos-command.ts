import {
  listCommand,
  once,
  parseFile,
  textOrJson,
  withChange,
  withModel,
  type AddCommand,
} from './flags.js';
import type { CreateFlags } from './run-todos.js';

const actions = (): Promise<typeof import('./run-todos.js')> => import('./run-todos.js');

export const addTodosCommand: AddCommand = (program, finish) => {
  const todos = program.command('todos').description('keep findings and units of work as files');
  listCommand(todos)
    .description('the todos that are not complete, and which of them are unblocked')
    .option('--all', 'complete ones too')
    .addOption(textOrJson())
    .action(async (flags: { all?: boolean; format: string }) => (await actions()).listTodos(flags));
  withModel(withChange(todos.command('create')))
    .description("write a review's open findings, or a plan's units; running twice adds nothing")
    .option('--plan <file>', "a plan's units, in place of a review", once(parseFile))
    .option('--from <report>', 'a saved JSON report, in place of a review', once(parseFile))
    .option('--config <file>', 'settings for the review', parseFile)
    .action(async (range: string | undefined, flags: CreateFlags) => {
      finish(await (await actions()).createTodos({ ...flags, range }));
    });
  for (const status of ['ready', 'complete'] as const) {
    todos
      .command(status)
      .argument('<id>')
      .description(`mark a todo as ${status}`)
      .action(async (id: string) => (await actions()).markTodo(id, status));
  }
};
