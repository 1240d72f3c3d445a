import { readdirSync, readFileSync } from 'node:fs';

export const TEMPLATE = 'src/local/templates/workflow.yml';
/** What the docs write after `uses:`. */
export const PLACEHOLDER = 'OWNER/conclave@v0';

export interface Workflow {
  path: string;
  text: string;
}

const project = new URL('..', import.meta.url);

export const read = (path: string) => readFileSync(new URL(path, project), 'utf8');

const filesIn = (folder: string) =>
  readdirSync(new URL(folder, project)).map((name) => `${folder}/${name}`);

export const PAGES = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];
export const WORKFLOW_FILES = [TEMPLATE, ...filesIn('.github/workflows')];

/** The workflows that a page shows. Steps that stand alone are put in place of the template's. */
export function workflowsIn(path: string): Workflow[] {
  return [...read(path).matchAll(/```yaml\n(.*?)```/gs)].flatMap(([, text = '']) => {
    if (/^jobs:/m.test(text)) return [{ path, text }];
    if (!text.startsWith('steps:')) return [];
    const steps = text.replace(/^(?=.)/gm, '    ');
    return [{ path, text: read(TEMPLATE).replace(/^ {4}steps:.*/ms, () => steps) }];
  });
}

export function allWorkflows(): Workflow[] {
  const files = WORKFLOW_FILES.map((path) => ({ path, text: read(path) }));
  return [...files, ...PAGES.flatMap(workflowsIn)];
}
