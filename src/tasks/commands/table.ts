import { applyStack } from './apply-stack.js';
import { ask } from './ask.js';
import type { Command, Invocation } from './command.js';
import { describe } from './describe.js';
import { dismiss } from './dismiss.js';
import { fix } from './fix.js';
import { proposeNotes } from './learn.js';
import { override } from './override.js';
import { pause, resume } from './pause.js';
import { showPlans } from './plan.js';
import { reviewFull, reviewNew, reviewOnly, reviewSkip, showTriage } from './review.js';
import { dismissStack, showStack } from './stack.js';

export const REVIEW: Command = {
  name: '',
  effect: 'Review what is new since the last review.',
  takesFocus: true,
  run: reviewNew,
};

/** Every command. The help and the reference page are made from this table. */
export const COMMANDS: readonly Command[] = [
  REVIEW,
  { name: 'full', effect: 'Review everything again.', takesFocus: true, run: reviewFull },
  {
    name: 'only',
    argument: 'a,b',
    effect: 'Run just these personas. This does not count as a complete review.',
    run: reviewOnly,
  },
  {
    name: 'skip',
    argument: 'a,b',
    effect: 'Leave these personas out. This does not count as a complete review.',
    run: reviewSkip,
  },
  { name: 'triage', effect: 'Show the proposed panel and its cost.', run: showTriage },
  {
    name: 'describe',
    effect: 'Say what the change does, where the risk is, and in which order to read its files.',
    isShared: true,
    run: describe,
  },
  {
    name: 'ask',
    argument: 'QUESTION',
    effect: 'Answer from the code, with links to lines. In a thread, about that finding.',
    isShared: true,
    namesFindings: true,
    run: ask,
  },
  {
    name: 'dismiss',
    argument: 'ID [reason]',
    effect: 'Dismiss a finding for good, and update the gate. In its thread the id is optional.',
    namesFindings: true,
    run: dismiss,
  },
  {
    name: 'override',
    argument: 'REASON',
    effect: 'Pass the gate for the present commit only, showing who and why.',
    run: override,
  },
  {
    name: 'fix',
    argument: '[ids]',
    effect: 'Open a pull request with the fixes routed `auto`, or with those named.',
    namesFindings: true,
    run: fix,
  },
  {
    name: 'learn',
    argument: '[id]',
    effect: 'Open a pull request with notes on fixed findings, and on dismissals with a reason.',
    namesFindings: true,
    run: proposeNotes,
  },
  {
    name: 'plan',
    argument: '[path]',
    effect: 'Say whether a plan is ready to build: the one named, or those that are changed.',
    isShared: true,
    run: showPlans,
  },
  {
    name: 'stack',
    effect: 'Propose a split into stacked pull requests.',
    isShared: true,
    run: showStack,
  },
  {
    name: 'stack apply',
    effect: 'Open the layers as draft pull requests.',
    isShared: true,
    run: applyStack,
  },
  { name: 'stack dismiss', effect: 'Stop suggesting a stack here.', run: dismissStack },
  { name: 'pause', effect: 'Stop automatic reviews. New commits stay pending.', run: pause },
  { name: 'resume', effect: 'Start automatic reviews again, with what is new.', run: resume },
  { name: 'help', effect: 'List the commands.', isShared: true, run: help },
];

export function usageOf({ name, argument }: Command): string {
  return ['/review', name, argument].filter(Boolean).join(' ');
}

export function commandTable(): string {
  const rows = COMMANDS.map((command) => `| \`${usageOf(command)}\` | ${command.effect} |`);
  return ['| Command | Effect |', '| --- | --- |', ...rows].join('\n');
}

async function help({ reply }: Invocation): Promise<undefined> {
  await reply(`${commandTable()}\n\nCommands need write access.`);
}
