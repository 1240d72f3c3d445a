import type { Conversation } from '../github/pull-request.js';
import { isSummary, type Signer } from '../tasks/state/job-view.js';
import { readMarker } from '../tasks/state/markers.js';
import { reviewStateSchema } from '../tasks/state/review-state.js';
import { signatureOf, type Signature } from '../tasks/state/signature.js';
import { fitName } from './job-name.js';

/** What a job is among those that review one pull request. */
export interface Role extends Signer {
  /** It has a name that nobody chose, so the branch's rules may well require only `conclave`. */
  standsIn: boolean;
  /** It found an unsigned summary, so the `conclave` status that goes with that is its own too. */
  takesOver: boolean;
}

interface Summary {
  signature: Signature | undefined;
  head: string | undefined;
}

export function firstRole(signature: Signature, isNameGiven: boolean): Role {
  const inherits = !isNameGiven;
  return { signature, inherits, standsIn: inherits && signature.name !== '', takesOver: false };
}

/** The role in the light of what other jobs have posted. A name that was given settles it. */
export function roleIn(conversation: Conversation, role: Role): Role {
  if (!role.inherits) return role;
  const summaries = conversation.comments.filter(isSummary).map(({ body }) => ({
    signature: signatureOf(body),
    head: readMarker('summary', body, reviewStateSchema.pick({ head: true }))?.head,
  }));
  const named = (name: string | undefined): Summary | undefined =>
    summaries.find(({ signature }) => signature?.name === name);
  const longName = fitName(`${role.signature.name} ${role.signature.inputs ?? ''}`.trim());
  const holder = named(role.signature.name)?.signature;
  const isApart = named(longName) !== undefined || isRival(holder, role.signature);
  const name = isApart ? longName : role.signature.name;
  const own = named(name);
  return {
    signature: { ...role.signature, name },
    inherits: true,
    standsIn: name !== '' && !isAtWork(named(''), own, conversation.headSha),
    takesOver: role.takesOver || (own === undefined && named(undefined) !== undefined),
  };
}

/** Other inputs alone prove nothing: people change the model of their only job. */
function isRival(theirs: Signature | undefined, ours: Signature): boolean {
  if (theirs?.origin === undefined || ours.origin === undefined) return false;
  const isSameRun = ours.run !== undefined && theirs.run === ours.run;
  return theirs.inputs !== ours.inputs && (isSameRun || theirs.origin !== ours.origin);
}

/** A job that missed the last commit which this one reviewed has been taken out of the workflow. */
function isAtWork(theirs: Summary | undefined, own: Summary | undefined, head: string): boolean {
  return theirs !== undefined && (own === undefined || [head, own.head].includes(theirs.head));
}
