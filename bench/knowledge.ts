import { join } from 'node:path';
import { readChangedFiles } from '../src/diff/read-change.js';
import { Git } from '../src/git/git.js';
import { GitTree } from '../src/git/tree.js';
import { NOTES_FOLDER, readNotes } from '../src/knowledge/note.js';
import { NoteIndex } from '../src/knowledge/rank-notes.js';
import { CLEAN_ENVIRONMENT } from '../test/support/repository.js';
import { readCases } from './cases.js';
import { figure, mean, type Inputs, type Section } from './section.js';

const REPOSITORY = 'EveryInc/compound-engineering-plugin';
const COMMIT = '925b4ef';
const OTHER_COMMITS = 40;

/** Whether a note is found from the rest of the commit that added it, and how often others match. */
export const knowledge: Section = {
  needs: ['data', 'repositories'],
  async run(inputs) {
    const git = new Git(join(inputs.repositories, REPOSITORY), CLEAN_ENVIRONMENT);
    const notes = await readNotes(new GitTree(git, COMMIT));
    const index = new NoteIndex(notes);
    const hits = [];
    for (const { path } of notes) {
      const added = await log(git, '--follow', '--diff-filter=A', COMMIT, '--', path);
      const files = await changeOf(git, added.at(-1)!);
      if (files.length === 0) continue;
      const isHit = index.search(files).some((note) => note.path === path);
      if (!isHit && inputs.verbose) console.log(`Missed: ${path}`);
      hits.push(Number(isHit));
    }
    figure('Notes', notes.length);
    figure('Notes added together with other files', hits.length);
    figure('Of those, in the top three for that commit', mean(hits), { least: 0.8 });
    figure('Commits that touch no note, with a match', await matchOwnCommits(git, index));
    figure("Other projects' pull requests, with a match", await matchForeign(inputs, index));
  },
};

async function log(git: Git, ...commandLine: string[]) {
  return (await git.text(['log', '--format=%H', ...commandLine])).split('\n');
}

async function changeOf(git: Git, commit: string) {
  const files = await readChangedFiles(git, `${commit}^`, commit);
  return files.filter(({ path }) => !path.startsWith(NOTES_FOLDER));
}

/** These have no labels: many concern what some note is about. */
async function matchOwnCommits(git: Git, index: NoteIndex) {
  const withNotes = new Set(await log(git, '--full-history', COMMIT, '--', NOTES_FOLDER));
  const all = await log(git, '--min-parents=1', '--no-merges', COMMIT);
  const others = all.filter((commit) => !withNotes.has(commit));
  const step = Math.ceil(others.length / OTHER_COMMITS);
  const counts = [];
  for (const commit of others.filter((_, position) => position % step === 0)) {
    counts.push(index.search(await changeOf(git, commit)).length);
  }
  return mean(counts.map(Math.sign));
}

async function matchForeign(inputs: Inputs, index: NoteIndex) {
  const counts = [];
  for (const { folder, base, head } of readCases(inputs)) {
    const files = await readChangedFiles(new Git(folder, CLEAN_ENVIRONMENT), base, head);
    counts.push(index.search(files).length);
  }
  return mean(counts.map(Math.sign));
}
