#!/usr/bin/env node
import { runCommandLine } from './program.js';

// A reader such as `head` may close the pipe early. The exit code should still tell the result.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await runCommandLine(process.argv.slice(2));
