import { execFileSync } from 'node:child_process';
import { CLEAN_ENVIRONMENT, TestRepository } from '../../test/support/repository.js';
import { AVERAGE } from '../../test/support/sample-change.js';

export const BLOCKING_MARK = 'Used for billing.';

export const shouldBlock = (number: number) => number % 2 === 0;

const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;

function commit(branch: string, parent: string, path: string, text: string) {
  const header = `commit refs/heads/${branch}\ncommitter test <test@example.com> 1700000000 +0000\n`;
  return `${header}${data(branch)}from refs/heads/${parent}\nM 100644 inline ${path}\n${data(text)}`;
}

/** For each number, `change-N` adds one defect, and `later-N` is a harmless push on top of it. */
export function repositoryWithBranches(count: number) {
  const repository = new TestRepository({ 'README.md': '# Project\n' });
  const input = Array.from({ length: count }, (_, index) => {
    const number = index + 1;
    const note = `// Change ${number}. ${shouldBlock(number) ? BLOCKING_MARK : ''}`.trim();
    return (
      commit(
        `change-${number}`,
        'main',
        'src/average.js',
        `${AVERAGE['src/average.js']}${note}\n`,
      ) +
      commit(
        `later-${number}`,
        `change-${number}`,
        'src/size.js',
        `export const size = ${number};\n`,
      )
    );
  }).join('');
  const options = { cwd: repository.path, env: CLEAN_ENVIRONMENT, input };
  execFileSync('git', ['fast-import', '--quiet'], options);
  return repository;
}
