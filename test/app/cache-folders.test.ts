import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { cacheFolderOf, CacheFolders } from '../../src/app/work/cache-folders.js';
import { takeCacheSlot } from '../../src/app/work/cache-slot.js';
import type { RepositoryCache } from '../../src/git/remote-repository.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';

const onError = (error: unknown) => expect(error).toBeUndefined();

function open(root: string, mostBytes: number) {
  const folders = new CacheFolders(root, mostBytes, { environment: CLEAN_ENVIRONMENT, onError });
  const fill = (name: string, then?: () => Promise<void>) =>
    folders.use(name, async () => {
      mkdirSync(join(root, name), { recursive: true });
      writeFileSync(join(root, name, 'pack'), Buffer.alloc(100_000));
      await then?.();
    });
  return { folders, fill };
}

describe("the App's git cache", () => {
  it('keeps to its limit after a restart too, and spares what is in use', async () => {
    const root = temporaryFolder();
    await open(root, 250_000).fill('1-1');
    const { fill } = open(root, 250_000);
    await fill('1-1', async () => {
      for (const name of ['1-2', '1-3']) await fill(name);
    });
    expect(readdirSync(root)).toEqual(['1-1', '1-3']);
  });

  it('removes one installation, a repository in use once it is free', async () => {
    const root = temporaryFolder();
    const { folders, fill } = open(root, Infinity);
    for (const installation of [1, 11]) await fill(cacheFolderOf(installation, 1));
    await fill(cacheFolderOf(1, 2), async () => {
      await folders.remove(cacheFolderOf(1));
      expect(readdirSync(root)).toEqual(['1-2', '11-1']);
    });
    expect(readdirSync(root)).toEqual(['11-1']);
  });

  it.each([
    ['too large', 1000, Infinity],
    ['in too many files', Infinity, 1],
  ])('replaces a clone that is %s, though it is never idle', async (_, mostBytes, mostFiles) => {
    const root = temporaryFolder();
    const options = { environment: CLEAN_ENVIRONMENT, onError, mostFiles };
    const folders = new CacheFolders(root, mostBytes, options);
    const clone = async (cache: RepositoryCache) =>
      (await cache.open({ url: 'file:///nowhere', token: async () => '' })).git.directory;
    await folders.use('1-1', async (cache) => {
      const first = await folders.use('1-1', clone);
      expect(await folders.use('1-1', clone)).not.toBe(first);
      expect([existsSync(first), await clone(cache)]).toEqual([true, first]);
    });
    expect(readdirSync(root)).toEqual([]);
  });

  it('fetches again after a fetch that was killed', async () => {
    const source = new TestRepository({ 'a.txt': 'one' });
    const { folders } = open(temporaryFolder(), Infinity);
    const fetch = () =>
      folders.use('1-1', async (cache) => {
        const remote = await cache.open({ url: `file://${source.path}`, token: async () => '' });
        return { tip: await remote.fetchBranch('main'), path: remote.git.directory };
      });
    const { path } = await fetch();
    const [ref] = readdirSync(join(path, 'refs/conclave/branches'));
    const left = ['shallow.lock', `refs/conclave/branches/${ref}.lock`, 'objects/pack/tmp_pack_1'];
    for (const name of left) writeFileSync(join(path, name), '');
    const tip = source.commit({ 'a.txt': 'two' });
    expect((await fetch()).tip).toBe(tip);
    expect(left.filter((name) => existsSync(join(path, name)))).toEqual([]);
  });

  it('gives each worker a slot, and deletes that of one which is gone', async () => {
    const data = temporaryFolder();
    const slots = [await takeCacheSlot(data), await takeCacheSlot(data)];
    for (const { folder } of slots) mkdirSync(folder);
    await slots[1]!.unlock();
    await slots[0]!.removeAbandoned();
    await slots[0]!.unlock();
    expect(readdirSync(join(data, 'git'))).toEqual(['1']);
  });
});
