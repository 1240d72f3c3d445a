import type { DiffLine } from '../../diff/change.js';
import { compareSeverity, type Severity } from '../../findings/severity.js';
import { isAdded } from '../head-lines.js';
import type { Rule, RuleHit } from '../rule.js';
import { mayBeGuarded, readWorkflows, type Workflow } from './read-workflows.js';
import { expressionsIn, resultsOf, untrustedFieldOf } from './untrusted-text.js';
import { ancestorsOf, childOf, valueOf, type Entry } from './yaml-entries.js';

/** The events that a stranger can cause and that run with secrets, by the fields they carry. */
const OPEN_EVENTS: readonly [field: RegExp, events: string[]][] = [
  [/\.issue\b/i, ['issues', 'issue_comment']],
  [/\.comment\b/i, ['issue_comment', 'discussion_comment']],
  [/\.discussion\b/i, ['discussion', 'discussion_comment']],
  [/\.pull_request\b|head_ref/i, ['pull_request_target']],
  [/^github(?:\.event)?$/i, ['issues', 'issue_comment', 'pull_request_target']],
];

export const workflowInjection: Rule = {
  name: 'workflow-injection',
  description: "Text that a stranger writes, expanded into a workflow's `run` or `github-script`.",
  async check({ headTree }, { files }) {
    const workflows = await readWorkflows(files, headTree, /\$\{\{/);
    return workflows.flatMap((workflow) =>
      workflow.entries.filter(isScript).flatMap((script) => checkScript(script, workflow)),
    );
  },
};

function isScript({ key, parent }: Entry): boolean {
  // In a hunk, the start of the step may be out of sight.
  if (key === 'run') return parent === null || (parent.key === '-' && isStep(parent));
  return key === 'script' && /github-script/i.test(valueOf(childOf(parent?.parent, 'uses')));
}

function isStep({ parent }: Entry): boolean {
  return parent === null || parent.key === 'steps';
}

/** One hit for each script. */
function checkScript(script: Entry, workflow: Workflow): RuleHit[] {
  const variables = variablesOf(script, workflow);
  const hits = script.lines.flatMap((line, index) => {
    const text = isAdded(line) ? (script.values[index] ?? '') : '';
    // JSON is a safe JavaScript value, though not a safe word in a shell.
    const unsafe =
      script.key === 'script' ? text.replace(/(?<!["'`])\$\{\{\s*toJSON\(/gi, '') : text;
    return expressionsIn(unsafe)
      .flatMap((expression) => untrustedFieldOf(expression) ?? fieldBehind(expression, variables))
      .map((field) => hit(workflow.path, line, field, script, severityOf(field, script, workflow)));
  });
  return hits.sort((first, second) => compareSeverity(first.severity, second.severity)).slice(0, 1);
}

/** Those of the step, the job and the workflow, the nearest first. */
function variablesOf(script: Entry, { entries }: Workflow): Entry[] {
  const outermost = entries.find(({ key, parent }) => key === 'env' && parent === null);
  const groups = [...ancestorsOf(script).map((owner) => childOf(owner, 'env')), outermost];
  return groups.flatMap((group) => group?.children ?? []);
}

/** `${{ env.TITLE }}` is expanded just as the text that the variable was given. */
function fieldBehind(expression: string, variables: readonly Entry[]): string[] {
  const name = /\benv\.(\w+)/i.exec(resultsOf(expression))?.[1]?.toLowerCase();
  const variable = variables.find(({ key }) => key === name);
  return expressionsIn(valueOf(variable)).flatMap((each) => untrustedFieldOf(each) ?? []);
}

function severityOf(field: string, script: Entry, workflow: Workflow): Severity {
  const events = OPEN_EVENTS.find(([fields]) => fields.test(field))?.[1] ?? [];
  if (events.some((event) => workflow.triggers.has(event))) {
    return mayBeGuarded(script, workflow) ? 'P1' : 'P0';
  }
  // An ordinary title with a quote in it breaks the script; an ordinary branch name does not.
  return /head_ref|\.head\.(?:ref|label)/i.test(field) ? 'P2' : 'P1';
}

function hit(
  file: string,
  line: DiffLine,
  field: string,
  script: Entry,
  severity: Severity,
): RuleHit {
  const use = script.key === 'run' ? '`"$NAME"`' : '`process.env.NAME`';
  return {
    file,
    lines: [line],
    severity,
    title: 'Untrusted text is expanded into a script',
    why: `\`${field}\` is pasted into the script before it runs, so whoever writes that text can run commands with this job's token and secrets. Pass it in the step's \`env\` and read it as ${use}.`,
  };
}
