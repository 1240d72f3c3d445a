import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { rules } from '@secretlint/secretlint-rule-preset-recommend';
import { lint } from '../../src/code/secretlint.js';
import { rulesMarkedIn } from '../../src/code/secretlint-marks.js';

const plain = (length: number) => ''.padEnd(length, 'aB3dE7gH');
const hex = (length: number) => ''.padEnd(length, 'a1b2c3');
const each = (prefixes: string, rest: string) => prefixes.split(' ').map((prefix) => prefix + rest);
const dashes = (words: string) => `-----${words}-----`;

/** One for each form that a rule knows. */
const SAMPLES: Record<string, string[]> = {
  '1password': [`ops_${Buffer.from(JSON.stringify({ a: plain(101) })).toString('base64')}`],
  anthropic: each('sk-ant-api03-', `${plain(93)}AA`),
  aws: [
    ...each('A3TQ AKIA AGPA AIDA AROA AIPA ANPA ANVA ASIA', plain(16).toUpperCase()),
    ...each('SECRET_ACCESS_KEY= secretAccessKey: secret_access_key=', plain(40)),
  ],
  basicauth: each('https ftp', `://some-one:${plain(12)}@host.org`),
  'database-connection-string': each(
    'mongodb mongodb+srv MySQL mysqlx postgres POSTGRESQL',
    `://shop:${plain(12)}@host.org/shop`,
  ),
  databricks: each('dapi', hex(32)),
  docker: each('dckr_pat_', plain(27)),
  figma: each('figd_', plain(40)),
  github: [...each('ghp_ gho_ ghu_ ghs_ ghr_', plain(36)), ...each('github_pat_', plain(82))],
  gitlab: each('glpat-', plain(20)),
  grafana: each('glc_ glsa_', `${plain(32)}_${hex(8)}`),
  groq: each('gsk_', plain(52)),
  'hashicorp-vault': [...each('hvs. hvr.', plain(90)), ...each('hvb.', plain(138))],
  huggingface: each('hf_', 'aB'.repeat(17)),
  linear: each('lin_api_', plain(40)),
  notion: each('ntn_12345678901', plain(35)),
  npm: each('npm_ _authToken=', plain(36)),
  openai: [`sk-${plain(20)}T3BlbkFJ${plain(20)}`],
  privatekey: [`${dashes('BEGIN PRIVATE KEY')}\nMI${plain(198)}\n${dashes('END PRIVATE KEY')}`],
  sendgrid: [`SG.${plain(22)}.${plain(43)}`],
  shopify: each('shppa_ shpca_ shpat_ shpss_', hex(32)),
  slack: [
    ...each('xoxb xoxp xapp xoxa xoxo xoxr', `-${plain(10)}-${plain(24)}`),
    ...each('https://hooks.slack.com HTTPS://HOOKS.SLACK.COM', `/services/T12/B34/${plain(24)}`),
  ],
  vercel: each('vcp_ vci_ vca_ vcr_ vck_', plain(24)),
};

test.each(Object.entries(SAMPLES))('%s is run on all that it finds', async (name, samples) => {
  for (const sample of samples) {
    const found = await lint(sample, '.npmrc', rulesMarkedIn(sample));
    expect([sample, found.map(({ ruleId }) => ruleId)]).toEqual([sample, [name]]);
  }
});

test('the marks were written for this version of the preset, and for all its rules', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = rules.map(({ meta }) => meta.id.replace('@secretlint/secretlint-rule-', ''));

  expect(dependencies['@secretlint/secretlint-rule-preset-recommend']).toBe('12.0.0');
  // The rule for Google's key files goes by a file's extension, which it is never told.
  expect(names.filter((name) => !(name in SAMPLES)).sort()).toEqual(['filter-comments', 'gcp']);
});
