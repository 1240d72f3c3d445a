import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { brokenLinks } from '../../scripts/broken-links.js';
import { temporaryFolder } from '../support/repository.js';

const OTHER =
  '# Other\n\n## A call in `usage.calls`\n## Limits\n## Limits\n```sh\n# Comment\n```\n';

test.each([
  ['[a](other.md) [b](other.md#a-call-in-usagecalls) [c](other.md#limits-1) [d](#page)', null],
  ['[a](https://example.com/absent.md) `[b](absent.md)`', null],
  ['[a](absent.md)', 'absent.md leads to no file.'],
  ['![a](absent.png)', 'absent.png leads to no file.'],
  ['[a]: absent.md', 'absent.md leads to no file.'],
  ['| [a](#other) |\n| --- |', '#other leads to no heading.'],
  ['[a](other.md#limits-2)', 'other.md#limits-2 leads to no heading.'],
  ['[a](other.md#comment)', 'other.md#comment leads to no heading.'],
])('the links of %j', (text, problem) => {
  const folder = temporaryFolder();
  const page = join(folder, 'page.md');
  writeFileSync(page, `# Page\n\n${text}\n`);
  writeFileSync(join(folder, 'other.md'), OTHER);
  expect(brokenLinks([page])).toEqual(problem ? [`${page}:3: ${problem}`] : []);
});
