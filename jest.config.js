import { availableParallelism } from 'node:os';

export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testRunner: '<rootDir>/test/support/runner/run-file.js',
  globalSetup: '<rootDir>/test/support/runner/memory-disk.js',
  transform: {},
  injectGlobals: false,
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
  testTimeout: 180_000,
  // A worker keeps every module that it has loaded, and a large process is slow to start git from.
  workerIdleMemoryLimit: '1GB',
  // One more than the cores, because some tests wait for the App's timers.
  maxWorkers: availableParallelism() + 1,
};
