// Users have stored these. Add a sample for a new version; never edit one.
// The samples of comment markers are in rereview/fixtures.
import { expect, test } from '@jest/globals';
import { readOrder } from '../src/app/store/order.js';
import { runRecordSchema } from '../src/stats/run-record.js';
import { conclave } from './support/product.js';
import { TestRepository } from './support/repository.js';

test('a queued job of version 1 is read, and one of a later version is refused', () => {
  const order =
    '{"delivery":"d1","installation":7,"repository":{"id":3,"owner":"example","repo":"project"},"work":{"kind":"command","number":12,"headSha":null,"comment":{"id":5,"author":"maintainer","body":"/review full","createdAt":"2026-01-31T09:00:00Z","threadStart":null}},"isNews":false}';
  const stored = { version: 1, kind: 'command', delivery: 'd1', isNews: false, order };
  expect(readOrder(stored)).toEqual(JSON.parse(order));
  expect(() => readOrder({ ...stored, version: 2 })).toThrow('Upgrade the workers');
});

test('a line of stats of version 1 is read whole', () => {
  const line = JSON.parse(
    '{"version":1,"calls":[{"role":"review","persona":"security","model":"openai:small","inputTokens":900,"cachedInputTokens":800,"outputTokens":14,"milliseconds":317,"outcome":"answered","complexity":"analytical","output":"findings"}],"kept":["security"],"removed":["testing"]}',
  );
  expect(runRecordSchema.parse(line)).toEqual(line);
});

test('a todo of version 1 still stands for its finding', async () => {
  const todo = `---
status: pending
priority: p2
issue_id: "002"
tags: [code-review, leftover-debugger]
dependencies: []
conclave:
  version: 1
  id: prjvz9
  file: a.js
  line: 1
  endLine: 1
  side: new
  quoteDigest: kxKhrbvw
  title: Breakpoint left in the code
  why: The program stops here for anyone who has a debugger or the developer tools open. Remove the statement.
---

# A debugger is left in
`;
  const repository = new TestRepository({ 'todos/002-pending-p2-a-debugger.md': todo });
  repository.commit({ 'a.js': 'debugger;\n' });
  const place = { cwd: repository.path };
  await conclave(['todos', 'create', 'HEAD~1..HEAD'], place);
  expect(repository.git('status', '--porcelain', 'todos/*.md')).toBe('');
  repository.commit({ 'b.js': 'debugger;\n' });
  await conclave(['todos', 'create', 'HEAD~2..HEAD'], place);
  expect(repository.git('status', '--porcelain', 'todos/*.md')).toMatch(/^\?\? todos\/003-\S+$/);
});
