import type { Workspace } from '../local/workspace.js';
import { plainLine, plainText } from '../report/text/plain-text.js';

/** This process, as it stands when a command runs. */
export const workspace: Workspace = {
  get directory() {
    return process.cwd();
  },
  get environment() {
    return process.env;
  },
  warn: (message) => process.stderr.write(`conclave: ${plainText(message)}\n`),
  note: (line) => process.stderr.write(`${plainLine(line)}\n`),
};
