import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { patchBytes } from '../../../src/fixes/patch-bytes.js';
import { decodeText, encodingOf } from '../../../src/support/decode-text.js';

const WRITINGS = {
  shift_jis: [
    '表',
    'ソ',
    '表示',
    '予定表',
    'テスト',
    '合計金額を計算する',
    '在庫がありません。もう一度お試しください',
    '氏名 住所 電話番号',
  ],
  'euc-jp': [
    'テスト',
    'こんにちは',
    '合計金額を計算する',
    '在庫がありません。もう一度お試しください',
  ],
  gbk: [
    '中文',
    '你好，世界',
    '用户名不能为空',
    '计算订单的总金额',
    '错误',
    '检查每个接口是否验证了权限',
  ],
  big5: ['許功蓋', '使用者名稱不能為空', '計算訂單的總金額', '請檢查每個介面是否驗證了權限'],
  cp949: [
    '한글',
    '안녕하세요',
    '사용자 이름은 필수입니다',
    '주문 합계를 계산한다',
    '똠방각하 주문을 확인합니다',
  ],
  'windows-1251': [
    'Привет',
    'ошибка',
    'Привет, мир',
    'Считает сумму заказа',
    'ОШИБКА ДОСТУПА',
    'Проверь, что каждый запрос проверяет права пользователя',
  ],
  'koi8-r': ['Считает сумму заказа и проверяет права пользователя'],
  cp866: ['Считает сумму заказа и проверяет права пользователя'],
  'windows-1253': ['Υπολογίζει το σύνολο της παραγγελίας για τον πελάτη'],
  'windows-1255': ['מחשב את הסכום של ההזמנה עבור הלקוח'],
  'windows-1256': ['يحسب مجموع الطلب من قائمة المنتجات في السلة'],
  'windows-1250': ['Błąd: nieprawidłowa wartość zamówienia, spróbuj później'],
  'windows-1252': [
    ...[
      'é',
      'à',
      'çà',
      'café',
      'Größe',
      'größer',
      'äöü',
      'ÄÖÜß',
      'áéíóú',
      'àèìòù',
      'æøå',
      'åäö',
      'éèêë',
      'äöüÄÖÜß',
    ],
    ...[
      '© 2020',
      '20 °C',
      '±5 µm',
      '£5',
      'Don’t',
      '“so”',
      'ação',
      '¿Qué año?',
      'déjà été',
      'ÉTÉ',
      'm²',
      '½',
      '«Ça»',
      'päivää',
      '§§ 3',
    ],
    'Non è possibile usare più di una proprietà perché è già così. '.repeat(9),
    'Überprüfe die Größe für größere Bestellungen. '.repeat(9),
    'L’élève a déjà été reçu à l’école où il préfère être. '.repeat(9),
    'A informação não está disponível, então você já pôde começar. '.repeat(9),
  ],
};
const CASES = Object.entries(WRITINGS).flatMap(([encoding, texts]) =>
  texts.map((text) => [encoding, text]),
);
const program = (words: string, limit = 1) =>
  `const label = "${words}";\r\nrun(label, ${limit});\r\n`;

test.each(CASES)('%s is read and patched: %s', (encoding, words) => {
  const bytes = iconv.encode(program(words), encoding);
  expect(decodeText(bytes)).toBe(program(words));
  const fix = `run("${words}");`;
  expect(patchBytes(bytes, { line: 2, endLine: 2, fix })).toEqual(
    iconv.encode(program(words).replace('run(label, 1);', fix), encoding),
  );
});

test('a declared encoding settles what a few bytes cannot, unless it would disguise ASCII', () => {
  const bytes = iconv.encode(program('да'), 'windows-1251');
  expect(decodeText(bytes, 'CP1251')).toBe(program('да'));
  expect(decodeText(Buffer.concat([Buffer.from('# coding: cp1251\n'), bytes]))).toContain('да');
  for (const name of ['UTF-16', 'utf-7', 'base64', 'no-such']) {
    expect(decodeText(bytes, name)).toContain('const label');
  }
});

test('a fix that the encoding cannot hold is refused', () => {
  const bytes = iconv.encode(program('合計金額'), 'shift_jis');
  expect(patchBytes(bytes, { line: 2, endLine: 2, fix: '// 한글' })).toBeNull();
});

test('bytes that are no writing have no encoding', () => {
  const noise = Array.from(
    { length: 400 },
    (_, index) => 128 + ((index * index * 31 + index) % 127),
  );
  expect(encodingOf(Buffer.from(noise))).toBeNull();
});
