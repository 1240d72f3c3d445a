import { anchorProblem, type Anchor } from './anchors.js';
import {
  FakeComment,
  FakeReview,
  FakeReviewComment,
  nextTime,
  type ReviewState,
} from './comments.js';
import type { History } from './history.js';
import { unprocessable } from './http.js';
import { FakeThread } from './thread.js';

export interface PullRequestOptions {
  /** A branch of the repository behind the fake. */
  head: string;
  base?: string;
  title?: string;
  body?: string | null;
  author?: string;
  draft?: boolean;
  labels?: string[];
  /** The head branch is then hidden from git clients, and can be fetched only by commit id. */
  fork?: boolean;
}

/** The author is `maintainer` unless given. An App's login ends in `[bot]`; null is deleted. */
interface Remark {
  author?: string | null;
  body: string;
}

interface InlineRemark extends Partial<Anchor> {
  path: string;
  body: string;
}

interface NewReview extends Partial<Remark> {
  state?: ReviewState;
  commit?: string;
  comments?: InlineRemark[];
}

export class FakePullRequest {
  readonly head: string;
  readonly fork: boolean;
  base: string;
  title: string;
  body: string | null;
  author: string;
  draft: boolean;
  labels: string[];
  /** As on GitHub, the two ends stay where they were, whatever becomes of the branches. */
  merged?: { commit: string; headSha: string; baseSha: string };
  state: 'open' | 'closed' = 'open';
  comments: FakeComment[] = [];
  reviews: FakeReview[] = [];
  threads: FakeThread[] = [];
  readonly timeline: { __typename: string; id: string; createdAt: string }[] = [];

  constructor(
    readonly history: History,
    readonly number: number,
    readonly url: string,
    options: PullRequestOptions,
  ) {
    this.head = options.head;
    this.fork = options.fork ?? false;
    this.base = options.base ?? 'main';
    this.title = options.title ?? `Merge ${options.head}`;
    this.body = options.body ?? null;
    this.author = options.author ?? 'author';
    this.draft = options.draft ?? false;
    this.labels = options.labels ?? [];
  }

  get headSha() {
    return this.merged?.headSha ?? this.tipOf(this.head);
  }

  get baseSha() {
    return this.merged?.baseSha ?? this.tipOf(this.base);
  }

  /** The comments of all threads, replies included, each with the place of its thread. */
  get reviewComments() {
    return this.threads.flatMap((thread) => {
      const { path, side, line, startLine } = thread;
      return thread.comments.map((each) => ({ ...each, path, side, line, startLine, thread }));
    });
  }

  mergeBase(commit = this.headSha) {
    return this.history.mergeBase(this.baseSha, commit)!;
  }

  files(commit = this.headSha) {
    return this.history.diff(this.mergeBase(commit), commit);
  }

  /** `merge` brings the head into the base branch with git. */
  mergeBy(merge: () => unknown) {
    const { headSha, baseSha } = this;
    merge();
    this.merged = { commit: this.tipOf(this.base), headSha, baseSha };
    this.state = 'closed';
  }

  /** The fake does not watch the repository, so a test says when it has done such a thing. */
  addToTimeline(__typename: 'HeadRefForcePushedEvent' | 'BaseRefChangedEvent') {
    this.timeline.push({ __typename, id: `E_${this.timeline.length}`, createdAt: nextTime() });
  }

  addComment({ author = 'maintainer', body }: Remark) {
    const comment = new FakeComment(author, body);
    this.comments.push(comment);
    return comment;
  }

  /** One bad anchor refuses the whole review. */
  addReview({ author = 'maintainer', body = '', state = 'COMMENTED', ...rest }: NewReview = {}) {
    const { commit = this.headSha, comments = [] } = rest;
    if (this.reviews.some((each) => each.state === 'PENDING' && each.author === author)) {
      throw unprocessable('User can only have one pending review per pull request');
    }
    const review = new FakeReview(author, body, state, commit);
    const threads = comments.map((comment) => this.newThread(review, comment));
    this.reviews.push(review);
    this.threads.push(...threads);
    return review;
  }

  addPendingReview(review: NewReview = {}) {
    return this.addReview({ ...review, state: 'PENDING' });
  }

  /** Without a line, the thread is about the whole file. */
  addThread({ author, ...comment }: Remark & InlineRemark) {
    this.addReview({ author, comments: [comment] });
    return this.threads.at(-1)!;
  }

  /** As on GitHub, a reply brings an empty review with it. */
  addReply(thread: FakeThread, { author, body }: Remark) {
    const reply = new FakeReviewComment(this.addReview({ author }), body);
    thread.comments.push(reply);
    return reply;
  }

  removeReview(review: FakeReview) {
    this.reviews = this.reviews.filter((each) => each !== review);
    for (const thread of this.threads) {
      thread.comments = thread.comments.filter((comment) => comment.review !== review);
    }
    this.threads = this.threads.filter((thread) => thread.comments.length > 0);
  }

  private newThread(review: FakeReview, remark: InlineRemark) {
    const { path, line = null, startLine = null, side = 'RIGHT', startSide = side } = remark;
    const anchor = { path, line, startLine, side, startSide };
    const problem = anchorProblem(this.files(review.commit), anchor);
    if (problem) throw unprocessable(problem);
    const thread = new FakeThread(this, anchor, review.commit);
    thread.comments.push(new FakeReviewComment(review, remark.body));
    return thread;
  }

  private tipOf(branch: string) {
    const sha = this.history.resolve(branch);
    if (sha === null) throw new Error(`The repository has no branch ${branch}.`);
    return sha;
  }
}
