import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf, UsageError } from '../../src/support/errors.js';
import { parsePrice } from '../../src/stats/prices.js';

const USAGE = `Usage: npm run eval -- --cases FILE --repositories DIR [--record DIR | --replay DIR [--wait]] \
[--arm conclave|alone]... [--depth quick|standard|thorough]... [--save DIR] [--load [NAME=]DIR]... [--judge] \
[--only NUMBER]... [--price [MODEL=]INPUT,CACHED,OUTPUT]... [--format text|json]`;

const DEPTHS = ['quick', 'standard', 'thorough'];

/** One way to review the cases. */
export interface Arm {
  name: string;
  depth?: string;
  isAlone?: boolean;
}

export type Options = ReturnType<typeof parseOptions>;

export function parseOptions(commandLine: string[]) {
  const { cases, repositories, arm, depth, load, price, format, ...rest } = readValues(commandLine);
  const { record, replay, wait } = rest;
  if (!cases || !repositories) throw misuse('Both --cases and --repositories are needed.');
  if (record && replay) throw misuse('--record and --replay exclude each other.');
  if (format !== 'text' && format !== 'json') throw misuse(`There is no format "${format}".`);
  if (wait && !replay) throw misuse('--wait needs --replay.');
  const saved = load.map(parseSavedArm);
  const arms = chooseArms(arm, depth, saved.length > 0);
  const names = [...arms, ...saved].map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) throw misuse(`Two arms are named "${twice}".`);
  return { ...rest, cases, repositories, arms, saved, prices: price.map(parsePrice), format };
}

function chooseArms(kinds: string[], depths: string[], hasSaved: boolean): Arm[] {
  const kind = kinds.find((each) => each !== 'conclave' && each !== 'alone');
  if (kind !== undefined) throw misuse(`There is no arm "${kind}".`);
  const depth = depths.find((each) => !DEPTHS.includes(each));
  if (depth !== undefined) throw misuse(`There is no depth "${depth}".`);
  const isUsual = kinds.includes('conclave') || (kinds.length === 0 && !hasSaved);
  return [
    ...(isUsual && depths.length === 0 ? [{ name: 'conclave' }] : []),
    ...depths.map((each) => ({ name: each, depth: each })),
    ...(kinds.includes('alone') ? [{ name: 'alone', isAlone: true }] : []),
  ];
}

function parseSavedArm(text: string) {
  const [, name, folder = text] = /^([\w.-]+)=(.+)$/.exec(text) ?? [];
  return { name: name ?? basename(resolve(folder)), folder };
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
        wait: { type: 'boolean', default: false },
        arm: { type: 'string', multiple: true, default: [] },
        depth: { type: 'string', multiple: true, default: [] },
        save: { type: 'string' },
        load: { type: 'string', multiple: true, default: [] },
        judge: { type: 'boolean', default: false },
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
