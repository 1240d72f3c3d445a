import { expect, test } from '@jest/globals';
import { findSecrets } from '../../src/code/find-secrets.js';
import { MASK, SecretMasker } from '../../src/code/secret-masker.js';
import { letters, urlWith } from './fake-secrets.js';
import { findingsOf } from './hits.js';

const plain = (length: number) => letters('key', length);
const hex = (length: number) => Buffer.from(plain(length)).toString('hex').slice(0, length);
const STRIPE = `sk_live_${plain(24)}`;
const GOOGLE = `AIza${plain(34)}-`;

async function reported(text: string) {
  return (await findSecrets(text)).filter(({ isCertain }) => isCertain).map(({ kind }) => kind);
}

test.each([
  ['Stripe key', STRIPE],
  ['Stripe key', `rk_live_${plain(99)}`],
  ['Webhook secret', `whsec_${plain(32)}`],
  ['Google API key', GOOGLE],
  ['Google OAuth secret', `GOCSPX-${plain(28)}`],
  ['Azure client secret', `abc8Q~${plain(34)}`],
  ['OpenRouter key', `sk-or-v1-${hex(64)}`],
  ['PyPI token', `pypi-AgE${plain(150)}`],
  ['DigitalOcean token', `dop_v1_${hex(64)}`],
  ['Twilio key', `SK${hex(32)}`],
  ['Mailchimp key', `${hex(32)}-us14`],
  ['Telegram bot token', `123456789:AA${plain(33)}`],
])('a %s is found and masked wherever it stands', async (kind, key) => {
  for (const around of ['@', 'KEY=@', 'use("@");', '/map?key=@&zoom=1', '"a\\n@"', 'key%3D@']) {
    const text = around.replace('@', key);
    expect(await reported(text)).toEqual([kind]);
    expect(await new SecretMasker().mask(text)).toBe(around.replace('@', MASK));
  }
});

test('test keys, public keys, fillers and parts of longer words are not reported', async () => {
  const texts = [
    ...[`sk_test_${plain(24)}`, `pk_live_${plain(24)}`, `sk_live_${'x'.repeat(24)}`],
    ...[`data${GOOGLE}`, `${GOOGLE}more`, `task_live_${plain(24)}`, `AIzaSy${'X'.repeat(33)}`],
  ];
  expect(await reported(texts.join('\n'))).toEqual([]);
});

test('a key blocks under its name, unless it is meant to ship with an app', async () => {
  const head = {
    'pay.ts': `'${STRIPE}'`,
    'map.ts': `'${GOOGLE}'`,
    'google-services.json': `"${GOOGLE}"`,
  };
  expect(await findingsOf(head)).toMatchObject([
    { file: 'map.ts', severity: 'P0', title: 'Google API key in the change' },
    { file: 'pay.ts', severity: 'P0', title: 'Stripe key in the change' },
  ]);
});

test.each([
  ...['db.example', 'DB.Example:5432', 'db.test', 'a.b.invalid', 'app.localhost', 'db.example.org']
    .concat('127.0.0.2', '192.0.2.7', '[::1]:5432', 'host.docker.internal')
    .map((host) => [host, 0] as const),
  ...['db.example.io', 'db.test.shop.io', 'example.com.shop.io', 'db.contest', '10.0.0.7'].map(
    (host) => [host, 1] as const,
  ),
])('a password on the host %s is reported %i times', async (host, count) => {
  expect(await reported(urlWith('postgres', `${plain(14)}7`, host))).toHaveLength(count);
});
