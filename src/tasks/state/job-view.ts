import type { Issue, IssueClient } from '../../github/issue-client.js';
import type { Comment, Conversation, PullRequestClient } from '../../github/pull-request.js';
import { hasMarker, kindOfMarker } from './markers.js';
import { EVERY_JOB, sign, signatureOf, unsign, type Signature } from './signature.js';

/** One of the jobs that may review a pull request. */
export interface Signer {
  signature: Signature;
  /** Whether it takes unsigned comments for its own. */
  inherits: boolean;
}

export const DEFAULT_SIGNER: Signer = { signature: { name: '' }, inherits: true };

/**
 * A client that signs what it writes, and for which no other job's comment is its own. `signerOf`
 * is shown each conversation as GitHub gave it, and nothing before a write.
 */
export function pullRequestView(
  client: PullRequestClient,
  signerOf: (conversation?: Conversation) => Signer,
): PullRequestClient {
  const signed = (body: string): string => sign(body, signerOf().signature);
  return {
    ...client,
    async readConversation() {
      const conversation = await client.readConversation();
      return asSeenBy(signerOf(conversation), conversation);
    },
    createReview: ({ commit, body, comments }) =>
      client.createReview({
        commit,
        body: signed(body),
        comments: comments.map((comment) => ({ ...comment, body: signed(comment.body) })),
      }),
    createComment: (body) => client.createComment(signed(body)),
    updateComment: (id, body) => client.updateComment(id, signed(body)),
    reply: (threadStart, body) => client.reply(threadStart, signed(body)),
    updateThreadComment: (id, body) => client.updateThreadComment(id, signed(body)),
  };
}

export function issueView(issues: IssueClient, signer: Signer): IssueClient {
  const { signature } = signer;
  const unsigned = (issue: Issue): Issue => ({ ...issue, body: unsign(issue.body) });
  const titled = (title: string): string =>
    signature.name ? `${title} (${signature.name})` : title;
  return {
    ...issues,
    async findOwn(fits) {
      const issue = await issues.findOwn((body) => fits(body) && isWrittenBy(signer, body));
      return issue && unsigned(issue);
    },
    create: (title, body) => issues.create(titled(title), sign(body, signature)).then(unsigned),
    rewrite: (number, body) => issues.rewrite(number, sign(body, signature)).then(unsigned),
  };
}

/** Reviews stay as they are: an account has one pending review, whichever job left it. */
function asSeenBy(signer: Signer, conversation: Conversation): Conversation {
  const see = <Seen extends Comment>(comment: Seen, as = signer): Seen => {
    if (!comment.isOwn || kindOfMarker(comment.body) === undefined) return comment;
    if (isWrittenBy(as, comment.body)) return { ...comment, body: unsign(comment.body) };
    return { ...comment, isOwn: false, isOtherJobs: true };
  };
  const hasSummary = conversation.comments.some(
    (comment) => isSummary(comment) && signatureOf(comment.body)?.name === signer.signature.name,
  );
  const ofSummaries = { ...signer, inherits: signer.inherits && !hasSummary };
  return {
    ...conversation,
    comments: conversation.comments.map((each) =>
      see(each, isSummary(each) ? ofSummaries : signer),
    ),
    threads: conversation.threads.map((thread) => ({
      ...thread,
      comments: thread.comments.map((each) => see(each)),
    })),
  };
}

export function isSummary({ isOwn, body }: Comment): boolean {
  return isOwn && hasMarker('summary', body);
}

function isWrittenBy({ signature, inherits }: Signer, body: string): boolean {
  const name = signatureOf(body)?.name;
  return name === undefined ? inherits : name === signature.name || name === EVERY_JOB.name;
}
