import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { RepositoryCache } from '../../src/git/remote-repository.js';
import { panel } from '../support/panel-script.js';
import { BUILD, conclaveJson, startNode } from '../support/product.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScriptedModel } from '../support/scripted-model.js';

test('Ctrl-C while reading ends the process at once and leaves nothing behind', async () => {
  const scratch = temporaryFolder();
  const child = spawn(process.execPath, [`${BUILD}/cli.js`, 'review', '--diff', '-'], {
    cwd: temporaryFolder(),
    env: { ...CLEAN_ENVIRONMENT, TMPDIR: scratch },
  });
  const closed = once(child, 'close');
  // A write larger than the pipe is done only once the other end is reading.
  await new Promise((resolve) => child.stdin.write(Buffer.alloc(2 ** 22), resolve));
  expect(readdirSync(scratch)).toHaveLength(1);
  child.kill('SIGINT');
  expect(await closed).toEqual([130, null]);
  expect(readdirSync(scratch)).toEqual([]);
});

test('Ctrl-C during the panel still prints a report, which is incomplete', async () => {
  const model = await startScriptedModel(() => {
    child.kill('SIGINT');
    return { hang: true };
  });
  const child = startNode([`${BUILD}/cli.js`, 'review', '--only=correctness', '--format=json'], {
    cwd: new TestRepository({ 'a.js': 'run();\n' }).path,
    environment: model.environment,
  });
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  await model.close();
  expect([code, JSON.parse(stdout).files[0].reason]).toEqual([
    3,
    'the review was cancelled (correctness)',
  ]);
});

test('Ctrl-C that also reaches git, while verifying, still prints the findings', async () => {
  const folder = temporaryFolder();
  const script = [
    '#!/bin/sh',
    `rm '${folder}/pressed' 2>/dev/null && kill -INT $PPID $$`,
    `PATH='${CLEAN_ENVIRONMENT.PATH}' exec git "$@"`,
  ];
  writeFileSync(join(folder, 'git'), script.join('\n'), { mode: 0o755 });
  const correctness = () => {
    writeFileSync(join(folder, 'pressed'), '');
    return [averageFinding({ title: '`average` is never called' })];
  };
  const model = await startScriptedModel(panel({ correctness, verdict: { hang: true } }));
  const { code, report } = await conclaveJson(['review', '--only=correctness'], {
    cwd: new TestRepository(AVERAGE).path,
    environment: { ...model.environment, PATH: `${folder}:${CLEAN_ENVIRONMENT.PATH}` },
  }).finally(() => model.close());
  expect([code, report.findings]).toMatchObject([3, [{ line: 3, verification: 'unverified' }]]);
});

test('a fetch that is stopped hangs up, and rejects with the reason', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const controller = new AbortController();
  const remote = await new RepositoryCache(temporaryFolder(), CLEAN_ENVIRONMENT).open({
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/shop.git`,
    token: () => Promise.resolve(undefined),
    signal: controller.signal,
  });
  const fetching = remote.fetchBranch('main');
  const [socket] = (await once(server, 'connection')) as [Socket];
  const hungUp = new Promise((resolve) =>
    socket.on('error', resolve).on('close', resolve).resume(),
  );
  controller.abort(new Error('Stopped.'));
  await expect(fetching).rejects.toThrow('Stopped.');
  await hungUp;
  server.close();
});
