import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Nothing is inherited, so no test can reach a developer's keys, endpoints or git settings. */
export const CLEAN_ENVIRONMENT = {
  PATH: process.env.PATH,
  TMPDIR: process.env.TMPDIR,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
};

const AUTHOR = {
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

/** Otherwise every commit starts a second process. */
const NO_MAINTENANCE = ['-c', 'maintenance.auto=false'];

const folders: string[] = [];

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'conclave-test-')));
  folders.push(folder);
  return folder;
}

export function removeTemporaryFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

let empty: string | undefined;

/** Copying an empty repository is cheaper than starting git to make one. */
function emptyRepository() {
  if (empty !== undefined && existsSync(empty)) return empty;
  empty = temporaryFolder();
  const commandLine = ['init', '--quiet', '--initial-branch=main', '--template='];
  execFileSync('git', commandLine, { cwd: empty, env: CLEAN_ENVIRONMENT });
  for (const name of ['hooks', 'info']) mkdirSync(join(empty, '.git', name));
  return empty;
}

/** Contents by path. Null deletes the file. */
export type Files = Record<string, string | Buffer | null>;

/** A real git repository in a temporary folder, on branch `main`. */
export class TestRepository {
  readonly path = temporaryFolder();

  constructor(files?: Files) {
    cpSync(emptyRepository(), this.path, { recursive: true });
    if (files) this.commit(files, 'Start');
  }

  git(...commandLine: string[]) {
    return execFileSync('git', [...NO_MAINTENANCE, ...commandLine], {
      cwd: this.path,
      env: { ...CLEAN_ENVIRONMENT, ...AUTHOR },
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1 << 28,
    }).trimEnd();
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.path, name);
      mkdirSync(dirname(path), { recursive: true });
      if (content === null) rmSync(path);
      else writeFileSync(path, content);
    }
  }

  /** Commits the files and whatever else is in the working tree; returns the commit's id. */
  commit(files: Files, message = 'Change') {
    this.write(files);
    this.git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '--message', message);
    return this.readGitFile(this.currentRef());
  }

  /** Starts a branch here, or switches to it if it exists. */
  switchTo(branch: string) {
    const ref = `refs/heads/${branch}`;
    if (this.currentRef() === ref) return this;
    const exists = existsSync(join(this.path, '.git', ref));
    this.git('switch', '--quiet', ...(exists ? [] : ['--create']), branch);
    return this;
  }

  private currentRef() {
    return /^ref: (.+)/.exec(this.readGitFile('HEAD'))?.[1] ?? 'HEAD';
  }

  /** Starting processes is most of what the tests wait for, so refs are read without git. */
  private readGitFile(name: string) {
    return readFileSync(join(this.path, '.git', name), 'utf8').trim();
  }
}
