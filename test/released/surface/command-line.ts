import { conclave } from '../../support/command-line.js';

/** The commands, arguments, flags and choices that `--help` shows, from `command` down. */
export async function factsOfHelp(command: string[] = []): Promise<string[]> {
  const { stdout } = await conclave([...command, '--help']);
  const name = ['conclave', ...command].join(' ');
  const usage = /^Usage: .*/.exec(stdout)![0];
  const flags = entriesUnder('Options', stdout).flatMap(factsOfOption);
  const children = entriesUnder('Commands', stdout)
    .map((entry) => /^[\w-]+/.exec(entry)![0])
    .filter((child) => child !== 'help');
  const below = await Promise.all(children.map((child) => factsOfHelp([...command, child])));
  return [
    `${name} requires ${usage.split('<').length - 1} arguments`,
    ...(/[[<](?!options|command)/.test(usage) ? [`${name} takes an argument`] : []),
    ...flags.map((fact) => `${name} ${fact}`),
    ...below.flat(),
  ];
}

function entriesUnder(heading: string, help: string) {
  const section = new RegExp(`^${heading}:\\n((?: .*\\n)+)`, 'm').exec(help)?.[1] ?? '';
  return section
    .replace(/\n {3,}/g, ' ')
    .trim()
    .split(/\n */)
    .filter(Boolean);
}

function factsOfOption(entry: string) {
  const [term = ''] = entry.split('  ');
  const value = term.includes('<') ? ' VALUE' : '';
  const choices = /\(choices: ((?:"[^"]*"(?:, )?)+)/.exec(entry)?.[1]?.match(/"[^"]*"/g) ?? [];
  const usual = /default: ("[^"]*")\)/.exec(entry)?.[1];
  return (term.match(/(?<![\w<-])--?[\w-]+/g) ?? []).flatMap((flag) => [
    flag + value,
    ...choices.map((choice) => `${flag} takes ${choice}`),
    ...(usual ? [`${flag} is ${usual} by default`] : []),
  ]);
}
