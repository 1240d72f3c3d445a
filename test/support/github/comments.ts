// Past 32 bits, as real ids are.
let lastId = 5_000_000_000;

export function nextId() {
  return ++lastId;
}

export class FakeComment {
  readonly id = nextId();
  /** To the second, as on GitHub. */
  readonly createdAt = new Date().toISOString().replace(/\.\d+/, '');
  lastEdit: { editor: string | null; at: string } | null = null;
  readonly reactions: { id: number; login: string; content: string }[] = [];

  constructor(
    /** A login, ending in `[bot]` for an App. Null is a deleted account. */
    public author: string | null,
    public body: string,
  ) {}

  edit(editor: string | null, body: string) {
    this.body = body;
    this.lastEdit = { editor, at: new Date().toISOString() };
  }
}

export type ReviewState = 'PENDING' | 'COMMENTED' | 'APPROVED' | 'CHANGES_REQUESTED' | 'DISMISSED';

export class FakeReview extends FakeComment {
  constructor(
    author: string | null,
    body: string,
    public state: ReviewState,
    readonly commit: string,
  ) {
    super(author, body);
  }

  isVisibleTo(login: string) {
    return this.state !== 'PENDING' || this.author === login;
  }
}

export class FakeReviewComment extends FakeComment {
  constructor(
    readonly review: FakeReview,
    body: string,
  ) {
    super(review.author, body);
  }
}
