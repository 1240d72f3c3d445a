const PAGE_SIZE = 100;

/**
 * The items of a REST list, to its end or until `isEnough`. Octokit's `paginate` would go round the
 * connection, which checks each answer and explains each failure.
 */
export async function readPages<Item>(
  read: (paging: { per_page: number; page: number }) => Promise<Item[]>,
  isEnough: (items: Item[], page: number) => boolean = () => false,
): Promise<Item[]> {
  const all: Item[] = [];
  for (let page = 1; ; page++) {
    const items = await read({ per_page: PAGE_SIZE, page });
    all.push(...items);
    if (items.length !== PAGE_SIZE || isEnough(items, page)) return all;
  }
}
