import { InvalidArgumentError, type Command } from 'commander';
import { UsageError } from '../support/errors.js';

/** `-C DIR`. Each one takes effect as it is read, so the next is relative to it. */
export function withDirectory(program: Command): Command {
  return program.option('-C <dir>', 'run as if started in this folder', enterFolder);
}

function enterFolder(folder: string): string {
  try {
    if (folder !== '') process.chdir(folder);
    return folder;
  } catch {
    throw new InvalidArgumentError(`It is no folder that can be entered from ${process.cwd()}.`);
  }
}

export function withPaths(command: Command): Command {
  return command
    .argument('[PATH...]', 'after --: only these paths, as git reads them')
    .usage('[options] [BASE..HEAD] [-- PATH...]');
}

/** Commander drops the `--` that parts the range from the paths, so it is looked for here. */
export function readOperands({ args, parent }: Command): { range?: string; paths: string[] } {
  const typed = (parent as (Command & { rawArgs: string[] }) | null)?.rawArgs ?? [];
  const dashes = typed.findIndex(
    (word, index) => word === '--' && typed.length - index - 1 <= args.length,
  );
  const paths = dashes === -1 ? [] : typed.slice(dashes + 1);
  const [range, ...extra] = args.slice(0, args.length - paths.length);
  if (extra.length > 0) {
    throw new UsageError(
      `There are too many arguments: ${args.join(' ')}.`,
      'Name one range, as BASE..HEAD, and put paths after "--".',
    );
  }
  return { range, paths };
}
