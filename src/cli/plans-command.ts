import { FAIL_ON } from '../config/settings.js';
import { parseFailOn, withOutput, type AddCommand } from './flags.js';
import type { PlansFlags } from './run-plans.js';

const AFTER_PLANS_HELP = `
A named file is always checked. A folder is searched for unfinished plans; with
no path, so are those of the setting plans.paths (docs/plans, docs/brainstorms).

Set CONCLAVE_MODEL=provider:model to run the panel. Without it only the checks run.

Exit codes: 0 passed, 1 blocking findings, 2 wrong usage or settings, 3 incomplete.`;

export const addPlansCommand: AddCommand = (program, finish) => {
  withOutput(program.command('plans'), ['text', 'json', 'markdown', 'html'])
    .description('say whether plans and requirements are ready to build')
    .argument('[PATH...]', 'Markdown files, or folders to search')
    .option('--fix', 'apply the auto fixes, offer the confirm ones on a terminal, and check again')
    .option('--red-team', 'also ask each model of CONCLAVE_RED_TEAM to attack the plan')
    .option('--fail-on <severity>', `what fails the gate: ${FAIL_ON.join(', ')}`, parseFailOn)
    .addHelpText('after', AFTER_PLANS_HELP)
    .action(async (paths: string[], flags: PlansFlags) => {
      const { runPlans } = await import('./run-plans.js');
      finish(await runPlans(paths, flags));
    });
};
