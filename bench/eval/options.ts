import { parseArgs } from 'node:util';
import { messageOf, UsageError } from '../../src/support/errors.js';
import { parsePrice } from '../../src/stats/prices.js';

const USAGE = `Usage: npm run eval -- --cases FILE --repositories DIR [--record DIR | --replay DIR] \
[--only NUMBER]... [--price [MODEL=]INPUT,CACHED,OUTPUT]... [--format text|json]`;

export type Options = ReturnType<typeof parseOptions>;

export function parseOptions(commandLine: string[]) {
  const { cases, repositories, record, replay, only, price, format } = readValues(commandLine);
  if (!cases || !repositories) throw misuse('Both --cases and --repositories are needed.');
  if (record && replay) throw misuse('--record and --replay exclude each other.');
  if (format !== 'text' && format !== 'json') throw misuse(`There is no format "${format}".`);
  return { cases, repositories, record, replay, only, prices: price.map(parsePrice), format };
}

function readValues(commandLine: string[]) {
  try {
    return parseArgs({
      args: commandLine,
      options: {
        cases: { type: 'string' },
        repositories: { type: 'string' },
        record: { type: 'string' },
        replay: { type: 'string' },
        only: { type: 'string', multiple: true, default: [] },
        price: { type: 'string', multiple: true, default: [] },
        format: { type: 'string', default: 'text' },
      },
    }).values;
  } catch (error) {
    throw misuse(messageOf(error));
  }
}

function misuse(problem: string) {
  return new UsageError(`${problem}\n${USAGE}`, '');
}
