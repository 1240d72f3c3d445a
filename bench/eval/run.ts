import { runEvaluation } from './command.js';

// npm runs a script in the package's folder, but paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
process.exitCode = await runEvaluation(process.argv.slice(2), process.env, {
  print: console.log,
  warn: console.error,
});
