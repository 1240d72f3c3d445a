/** Lines with two defects each. Every defect is worded twice, as a title and its explanation. */
export const LINES: { language: string; quote: string; defects: [string, string][] }[] = [
  {
    language: 'English, SQL',
    quote: 'const rows = db.query(`SELECT * FROM orders WHERE customer_id = ${customerId}`);',
    defects: [
      [
        'SQL injection through customerId\ncustomerId is interpolated into the SQL passed to db.query, so an attacker can read every order. Bind it as a parameter.',
        'Unescaped customerId reaches the query\nA crafted customerId is concatenated into the SQL text and injects arbitrary statements. Use a bound parameter.',
      ],
      [
        'db.query is not awaited\nrows holds a promise rather than the orders of customerId, so iterating over it throws. Await the call.',
        'rows is a promise, not the orders\ndb.query is asynchronous and nothing waits for it. The loop over rows fails on every request.',
      ],
    ],
  },
  {
    language: 'English, long names',
    quote: 'retryDelayMs = parseInt(responseHeaders.retryAfter) * backoffFactor;',
    defects: [
      [
        'retryDelayMs is NaN when responseHeaders.retryAfter is absent\nparseInt of an undefined header gives NaN, and the timer fires at once. Fall back to a default.',
        'Absent retryAfter header gives NaN\nWhen the server omits it, parseInt returns NaN and the client retries at once. Use a default delay.',
      ],
      [
        'retryDelayMs takes responseHeaders.retryAfter for milliseconds\nThe header is in seconds, so parseInt gives a wait a thousand times too short. Multiply by 1000.',
        'Seconds are used as milliseconds\nretryAfter counts seconds but retryDelayMs is never multiplied by 1000, so the wait is far too short.',
      ],
    ],
  },
  {
    language: 'English, files',
    quote: 'data = open(os.path.join(upload_dir, file_name)).read()',
    defects: [
      [
        'Path traversal through file_name\nA file_name with ../ escapes upload_dir in os.path.join and reads any file on the host. Resolve the path and check its prefix.',
        'file_name can leave upload_dir\nAn attacker who sends ../ segments traverses to arbitrary files on the host. Reject paths that resolve outside the folder.',
      ],
      [
        'The handle for file_name is never closed\nopen on the path in upload_dir leaks a descriptor on each read. Use a with block.',
        'File descriptor leak\nThe file is opened without a context manager, so under load the process runs out of descriptors. Close it.',
      ],
    ],
  },
  {
    language: 'English, cache',
    quote: 'sessionCache[userId] = loadProfile(userId)',
    defects: [
      [
        'Data race on sessionCache\nConcurrent requests write sessionCache[userId] without a lock, and the map write panics. Guard it with a mutex.',
        'Unsynchronized write to sessionCache\nTwo goroutines that store a profile simultaneously crash the process with a map race. Take a lock.',
      ],
      [
        'sessionCache grows without bound\nEvery userId adds a loadProfile result and nothing evicts it, so memory runs out. Cap the size.',
        'Entries are never evicted from sessionCache\nMemory grows with each new user until the process is killed. Use a bounded cache.',
      ],
    ],
  },
  {
    language: 'German',
    quote: 'return totalPrice / cartItems.length;',
    defects: [
      [
        'Division durch null bei leerem Warenkorb\nWenn cartItems leer ist, ergibt die Division NaN. Den leeren Fall vorher abfangen.',
        'Leerer Warenkorb ergibt NaN\nIst cartItems leer, wird totalPrice durch null geteilt und das Ergebnis ist NaN.',
      ],
      [
        'Der Betrag wird nicht gerundet\nWenn totalPrice durch cartItems.length geteilt wird, entstehen Bruchteile von Cent. Auf ganze Cent runden.',
        'Bruchteile von Cent im Ergebnis\nDer Betrag aus totalPrice ist nicht gerundet, sodass die Rechnung um einen Cent abweicht.',
      ],
    ],
  },
  {
    language: 'Russian',
    quote: 'return totalPrice / cartItems.length;',
    defects: [
      [
        'Деление на ноль при пустой корзине\nЕсли cartItems пуст, результатом будет NaN. Проверьте пустую корзину заранее.',
        'Пустая корзина даёт NaN\nПри пустом cartItems происходит деление totalPrice на ноль.',
      ],
      [
        'Сумма не округляется\nЧастное totalPrice и cartItems.length содержит доли копейки. Округлите до копеек.',
        'Доли копейки в счёте\nСумма из totalPrice не округлена, поэтому счёт расходится на копейку.',
      ],
    ],
  },
  {
    language: 'Chinese',
    quote: 'return totalPrice / cartItems.length;',
    defects: [
      [
        '购物车为空时除以零\n当cartItems为空时，除数为零，结果是NaN。应先判断购物车是否为空。',
        '空购物车导致除以零\n如果cartItems为空，totalPrice除以零会得到NaN。请提前返回。',
      ],
      [
        '金额没有四舍五入\ntotalPrice除以cartItems.length会产生多位小数，导致账单金额不一致。应保留两位小数。',
        '返回的金额未四舍五入\n结果含有多位小数，账单会相差一分钱。请保留两位小数。',
      ],
    ],
  },
  {
    language: 'Japanese',
    quote: 'return totalPrice / cartItems.length;',
    defects: [
      [
        'カートが空のときゼロ除算になる\ncartItemsが空の場合、結果がNaNになります。先に空かどうかを確認してください。',
        '空のカートでゼロ除算が発生する\ncartItemsが空だとtotalPriceをゼロで割るため、NaNが返されます。',
      ],
      [
        '金額の端数が丸められていない\ntotalPriceをcartItems.lengthで割ると小数が残り、請求額がずれます。四捨五入してください。',
        '端数処理がない\n金額に小数が残るため、請求額が一円ずれます。四捨五入が必要です。',
      ],
    ],
  },
  {
    language: 'Korean',
    quote: 'return totalPrice / cartItems.length;',
    defects: [
      [
        '빈 장바구니에서 0으로 나누기\ncartItems가 비어 있으면 결과가 NaN이 됩니다. 먼저 비어 있는지 확인하세요.',
        '장바구니가 비어 있으면 NaN 반환\ncartItems가 비어 있을 때 totalPrice를 0으로 나누게 됩니다.',
      ],
      [
        '금액을 반올림하지 않음\ntotalPrice를 cartItems.length로 계산하면 소수점이 남아 청구 금액이 달라집니다. 반올림하세요.',
        '반올림 누락\n금액에 소수점이 남아서 청구서가 1원 차이 납니다.',
      ],
    ],
  },
];
