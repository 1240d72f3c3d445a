import { anchorProblem, diffHunkAt, type Anchor } from './anchors.js';
import { nextId, type FakeReviewComment } from './comments.js';
import { followLine } from './diff.js';
import type { FakePullRequest } from './pull-request.js';

/** Keeps its place through later pushes, until one of its lines changes or leaves the diff. */
export class FakeThread {
  readonly id = `PRRT_${nextId()}`;
  readonly diffHunk: string;
  comments: FakeReviewComment[] = [];
  isResolved = false;
  private readonly mergeBase: string;

  constructor(
    private readonly pullRequest: FakePullRequest,
    /** Where the thread was started, in `commit`. */
    readonly original: Anchor,
    readonly commit: string,
  ) {
    this.mergeBase = pullRequest.mergeBase(commit);
    this.diffHunk = diffHunkAt(pullRequest.files(commit), original);
  }

  get path() {
    return this.original.path;
  }

  get side() {
    return this.original.side;
  }

  get line() {
    return this.current()?.line ?? null;
  }

  get startLine() {
    return this.current()?.startLine ?? null;
  }

  get isOutdated() {
    return this.current() === null;
  }

  private current() {
    const moved = this.moved();
    return moved && anchorProblem(this.pullRequest.files(), moved) === null ? moved : null;
  }

  private moved(): Anchor | null {
    const { line, startLine } = this.original;
    if (line === null) return this.original;
    const change = this.changeSinceStart();
    const first = startLine ?? line;
    const lines = Array.from({ length: Math.max(line - first, 0) + 1 }, (_, index) =>
      followLine(change, line - index),
    );
    if (lines.includes(null)) return null;
    return { ...this.original, line: lines[0]!, startLine: startLine && lines.at(-1)! };
  }

  private changeSinceStart() {
    const { history, headSha } = this.pullRequest;
    const [then, now] =
      this.side === 'RIGHT'
        ? [this.commit, headSha]
        : [this.mergeBase, this.pullRequest.mergeBase()];
    return then === now ? undefined : history.diff(then, now).get(this.path);
  }
}
