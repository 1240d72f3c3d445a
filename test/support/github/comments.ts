// Past 32 bits, as real ids are.
let lastId = 5_000_000_000;

export function nextId() {
  return ++lastId;
}

let lastTime = Date.now();

/** To the second, as on GitHub. Each event gets a second of its own, so that their order shows. */
export function nextTime() {
  lastTime += 1000;
  return new Date(lastTime).toISOString().replace(/\.\d+/, '');
}

export class FakeComment {
  readonly id = nextId();
  readonly createdAt = nextTime();
  lastEdit: { editor: string | null; at: string } | null = null;
  readonly reactions: { id: number; login: string; content: string }[] = [];

  constructor(
    /** A login, ending in `[bot]` for an App. Null is a deleted account. */
    public author: string | null,
    public body: string,
  ) {}

  edit(editor: string | null, body: string) {
    this.body = body;
    this.lastEdit = { editor, at: nextTime() };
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
