/** An error that GitHub reports with a `type`, under status 200. */
export class GraphError extends Error {
  constructor(
    readonly type: string,
    message: string,
  ) {
    super(message);
  }
}

interface Paging {
  first?: number | null;
  last?: number | null;
  after?: string | null;
  before?: string | null;
}

export function connection<Node extends { id: string }>(name: string, list: () => Node[]) {
  return (paging: Paging) => {
    const size = pageSize(name, paging);
    const all = list();
    let start = paging.after == null ? 0 : positionOf(paging.after, all) + 1;
    let end = paging.before == null ? all.length : positionOf(paging.before, all);
    if (paging.first == null) start = Math.max(start, end - size);
    else end = Math.min(end, start + size);
    const nodes = all.slice(start, end);
    const edges = nodes.map((node) => ({ node, cursor: cursorOf(node) }));
    const pageInfo = {
      hasPreviousPage: start > 0,
      hasNextPage: end < all.length,
      startCursor: edges[0]?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    };
    return { nodes, edges, pageInfo, totalCount: all.length };
  };
}

function pageSize(name: string, { first, last }: Paging) {
  const size = first ?? last;
  if (size == null || (first != null && last != null)) {
    throw new GraphError(
      'MISSING_PAGINATION_BOUNDARIES',
      `You must provide a \`first\` or \`last\` value to properly paginate the \`${name}\` connection.`,
    );
  }
  if (size < 1 || size > 100) {
    const argument = first == null ? 'last' : 'first';
    throw new GraphError(
      'EXCESSIVE_PAGINATION',
      `Requesting ${size} records on the \`${name}\` connection exceeds the \`${argument}\` limit of 100 records.`,
    );
  }
  return size;
}

function cursorOf(node: { id: string }) {
  return Buffer.from(`cursor:${node.id}`).toString('base64');
}

function positionOf(cursor: string, nodes: { id: string }[]) {
  const position = nodes.findIndex((node) => cursorOf(node) === cursor);
  if (position !== -1) return position;
  const message = `\`${cursor}\` does not appear to be a valid cursor.`;
  throw new GraphError('INVALID_CURSOR_ARGUMENTS', message);
}
