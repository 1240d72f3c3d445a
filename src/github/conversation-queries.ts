const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

// `databaseId` is a 32-bit field, and the ids of comments have outgrown it.
const COMMENT = `fullDatabaseId url body createdAt lastEditedAt
  author { __typename login }
  editor { __typename login }`;

function list(name: string, fields: string, isContinued = false): string {
  const paging = isContinued ? 'first: 100, after: $cursor' : 'first: 100';
  return `${name}(${paging}) { ${PAGE_INFO} nodes { ${fields} } }`;
}

const THREAD_COMMENT = `${COMMENT} state diffHunk`;

const FIELDS = {
  comments: COMMENT,
  reviews: `${COMMENT} state`,
  reviewThreads: `id path line originalLine diffSide subjectType isResolved isOutdated
    ${list('comments', THREAD_COMMENT)}`,
};

export const CONVERSATION = `query Conversation($owner: String!, $repo: String!, $number: Int!) {
  viewer { login }
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      id headRefOid baseRefName
      ${list('comments', FIELDS.comments)}
      ${list('reviews', FIELDS.reviews)}
      ${list('reviewThreads', FIELDS.reviewThreads)}
    }
  }
}`;

function nextPage(type: string, name: string, fields: string): string {
  return `query NextPage($id: ID!, $cursor: String!) {
    node(id: $id) { ... on ${type} { page: ${list(name, fields, true)} } }
  }`;
}

/** Each takes the `id` of the list's owner and a `cursor`, and answers with `node.page`. */
export const NEXT_PAGE = {
  comments: nextPage('PullRequest', 'comments', FIELDS.comments),
  reviews: nextPage('PullRequest', 'reviews', FIELDS.reviews),
  threads: nextPage('PullRequest', 'reviewThreads', FIELDS.reviewThreads),
  threadComments: nextPage('PullRequestReviewThread', 'comments', THREAD_COMMENT),
};

export const LAST_REWRITE = `query LastRewrite($owner: String!, $repo: String!, $number: Int!) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      timelineItems(last: 1, itemTypes: [HEAD_REF_FORCE_PUSHED_EVENT, BASE_REF_CHANGED_EVENT]) {
        nodes {
          ... on HeadRefForcePushedEvent { createdAt }
          ... on BaseRefChangedEvent { createdAt }
        }
      }
    }
  }
}`;

export const RESOLVE_THREAD = `mutation Resolve($id: ID!) {
  resolveReviewThread(input: { threadId: $id }) { thread { id } }
}`;

export const UNRESOLVE_THREAD = `mutation Unresolve($id: ID!) {
  unresolveReviewThread(input: { threadId: $id }) { thread { id } }
}`;

export const VIEWER = '{ viewer { login } }';
