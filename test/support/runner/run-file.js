// Jest's sandbox loads every module again for each test file, which takes longer than most files'
// tests. This runs a file with Jest's own framework, but in the worker's realm and with Node's
// loader, so that the source and the libraries are loaded once. `jest.mock` is not available.
import { createRequire, register } from 'node:module';
import { pathToFileURL } from 'node:url';
import runWithCircus from 'jest-circus/runner';

const require = createRequire(import.meta.url);
const formatStack = Error.prepareStackTrace;

register('./module-hooks.js', import.meta.url);
process.setSourceMapsEnabled(true);

/** What `jest-globals.js` exports to the file that is running. */
export let current;
let filesRun = 0;

export default async function runFile(globalConfig, config, sandbox, _runtime, path, send) {
  const { console } = globalThis;
  globalThis.console = sandbox.global.console;
  // Jest has put in its own formatter, which knows only the sandbox's source maps.
  Error.prepareStackTrace = formatStack;
  try {
    const runtime = nativeRuntime(sandbox.moduleMocker, ++filesRun);
    const environment = { global: globalThis };
    return await runWithCircus.default(globalConfig, config, environment, runtime, path, send);
  } finally {
    globalThis.console = console;
    sandbox.moduleMocker.restoreAllMocks();
    delete globalThis[Symbol.for('EVENT_HANDLERS')];
    delete globalThis[Symbol.for('TEST_TIMEOUT_SYMBOL')];
  }
}

/** The part of Jest's runtime that its framework uses. */
function nativeRuntime(mocker, number) {
  return {
    // The framework keeps the tests that it has collected in its module.
    requireInternalModule(path) {
      delete require.cache[path];
      return require(path);
    },
    requireModule: require,
    unstable_shouldLoadAsEsm: () => true,
    unstable_importModule: (path) => import(`${pathToFileURL(path)}?file=${number}`),
    setGlobalsForRuntime: (globals) => (current = { ...globals, jest: jestObject(mocker) }),
    enterTestCode() {},
    leaveTestCode() {},
  };
}

function jestObject(mocker) {
  return {
    fn: mocker.fn.bind(mocker),
    spyOn: mocker.spyOn.bind(mocker),
    replaceProperty: mocker.replaceProperty.bind(mocker),
    restoreAllMocks: mocker.restoreAllMocks.bind(mocker),
    setTimeout: (limit) => (globalThis[Symbol.for('TEST_TIMEOUT_SYMBOL')] = limit),
  };
}
