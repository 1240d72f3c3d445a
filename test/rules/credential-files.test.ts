import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MASK, SecretMasker } from '../../src/code/secret-masker.js';
import { reviewBy } from '../review/scenes.js';
import { lines } from '../support/review.js';
import { hitsIn } from './hits.js';

const WORD = 'swordfish';
const mask = (text: string, path: string) => new SecretMasker().mask(text, path);

test.each([
  ['.env.local', 'DB_PASSWORD=@'],
  ['api/.ENV', "export A = '@' # or @\r\n# OLD=@\r\n# it was @\r\n"],
  ['prod.env', 'KEY="one\n@=1\n@: 2"\nNEXT=@ \\\n@=3'],
  ['.envrc', 'export PIN=@'],
  ['.env', 'A=$@\nB=${C:-@}\nLongEncodedValue@==\nMyEncoded@='],
  ['.npmrc', '//registry.shop.io/:_password=@'],
  ['.netrc', 'machine shop.io login me password @'],
  ['.pgpass', 'db:5432:shop:me:@'],
  ['.pypirc', '[pypi]\npassword: @\n  @'],
  ['.aws/credentials', '[default]\naws_session_token = @'],
  ['gcp-credentials.json', '{\n"a": "@",\n"b": [\n"@"\n]}\n{"c":"@"}'],
  ['config/secrets.yml', 'mail:\n  note: |\n    @: 1\n  keys:\n    - @'],
  ['prod.auto.tfvars', 'key = <<EOT\n@ = 1\nEOT\nlist = ["@"]'],
  ['config/master.key', '@'],
  ['.ssh/id_ed25519.bak', '@'],
  ['gradle.properties', 'signing.password=@'],
])('the values of %s are masked, and its lines stay', async (path, shape) => {
  const masked = await mask(shape.replaceAll('@', WORD), path);
  expect(masked).not.toContain(WORD);
  expect(masked.replace(/[^\r\n]/g, '')).toBe(shape.replace(/[^\r\n]/g, ''));
});

test.each([
  ...['.env.example', '.env.local.sample', 'example.env', '.env.dist', 'prod.tfvars.example'],
  ...['src/.env.ts', 'src/credentials.py', '.env/lib/site.cfg', '.github/workflows/secrets.yml'],
  ...['chart/templates/secrets.yaml', 'locales/en/credentials.json', 'gradle.properties'],
])('%s can be reviewed', async (path) => {
  expect(await mask(`HOST=${WORD}`, path)).toBe(`HOST=${WORD}`);
});

test('names, switches and references stay readable', async () => {
  const text = lines('[tool]', 'DEBUG=true', 'EMPTY=', '_authToken=${NPM_TOKEN}', 'PIN=@');
  expect(await mask(text.replace('@', '1234'), '.npmrc')).toBe(text.replace('@', MASK));
});

test('no value shows, whatever stands around it', async () => {
  const noise = fc.stringMatching(/^[a-z"'#=:\\{}$ ]{0,6}$/);
  const rows = fc.array(fc.tuple(noise, noise), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(rows, async (pairs) => {
    const text = pairs.map(([before, after]) => `KEY=${before}${WORD}${after}`).join('\n');
    expect(await mask(text, '.env')).not.toContain(WORD);
  });
  await fc.assert(property, { seed: 3, numRuns: 100 });
});

test('no request holds a value that is added, removed, kept or renamed', async () => {
  const kept = lines(...['A', 'B', 'C', 'D'].map((name) => `${name}=${WORD}`));
  const { requests, report } = await reviewBy(
    { correctness: [] },
    {
      base: { '.env': lines(`KEPT=${WORD}`, `OLD=${WORD}s`), 'old.env': `${kept}E=${WORD}\n` },
      head: {
        '.env': lines(`KEPT=${WORD}`),
        '.env.local': lines(`DB_PASSWORD=${WORD}`),
        '.env.example': lines('DB_PASSWORD=choose-one'),
        'old.env': null,
        'settings.ini': kept,
      },
    },
  );
  const sent = JSON.stringify([requests.map(({ body }) => body), report]);
  expect(sent).not.toContain(WORD);
  expect(sent).toContain(`DB_PASSWORD=${MASK}`);
  expect(sent).toContain('DB_PASSWORD=choose-one');
});

test('masking makes no syntax error, and hides no conflict', async () => {
  const head = {
    'credentials.json': lines('{', `"password": "${WORD}"`, '}'),
    '.env': lines('<<<<<<< HEAD', 'A=1', '=======', 'A=2', '>>>>>>> 1a2b3c4 (Raise A)'),
  };
  expect(await hitsIn(head)).toEqual(['.env:1 P0']);
});
