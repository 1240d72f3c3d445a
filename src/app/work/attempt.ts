import { z } from 'zod';
import type { RepositoryCache } from '../../git/remote-repository.js';
import { isGitHubError } from '../../github/errors.js';
import { messageOf } from '../../support/errors.js';
import type { Job } from '../../tasks/jobs.js';
import { stoppedEarly } from '../../tasks/outcome.js';
import { runJob } from '../../tasks/run-job.js';
import { isExemptByLabel, jobsOfLabel } from '../label-jobs.js';
import { renewSchedule } from '../schedule/renew-schedule.js';
import { jobsOfSuite } from '../suite-jobs.js';
import {
  endingOf,
  isLasting,
  keptCrashing,
  notReviewed,
  passingFlawOf,
  superseded,
} from './endings.js';
import { jobHost, type JobHost, type Workplace } from './job-host.js';
import { forgetResult, isOldNews, rememberResult } from './old-news.js';
import type { JobAttempt, JobEnding } from './protocol.js';

const LAST_FAILURE = 'last-failure';
const OUTAGE = 'outage';
/** A flawed result is still a result, so it is not kept from the gate for long. */
const ATTEMPTS_FOR_A_FLAW = 3;
/** A day at the longest pause. A job given up sooner would leave its check running for ever. */
const TURNS_IN_AN_OUTAGE = 360;

/** One attempt at a job, which decides whether there will be another. */
export class Attempt {
  private readonly stopping = new AbortController();
  private readonly halting = new AbortController();
  private readonly parts: JobHost;
  private readonly mostAttempts: number;

  constructor(
    private readonly assignment: JobAttempt,
    private readonly workplace: Workplace,
    cache: RepositoryCache,
  ) {
    const signals = { stop: this.stopping.signal, halt: this.halting.signal };
    this.parts = jobHost(assignment, workplace, { cache, ...signals });
    this.mostAttempts = workplace.settings.attempts;
  }

  /** Rejects only when GitHub could not be told how the job ended. */
  async run(): Promise<JobEnding> {
    if (this.assignment.attempt > 1) await this.parts.gates.resume();
    try {
      return await this.work().catch((error: unknown) => this.recover(error));
    } catch (error) {
      if (this.halting.signal.aborted) return { outcome: 'released', note: 'Handed back.' };
      if (isLasting(error)) return { outcome: 'failed', note: messageOf(error) };
      if (isGitHubError(error, 'unavailable') && this.assignment.attempt < TURNS_IN_AN_OUTAGE) {
        return { outcome: 'retried', note: messageOf(error) };
      }
      throw error;
    }
  }

  halt(): void {
    this.halting.abort(stoppedEarly());
    this.stopping.abort(stoppedEarly());
  }

  /** Webhooks come late and twice, so only GitHub can say that the review is no longer wanted. */
  async checkHead(): Promise<boolean> {
    const { work } = this.assignment.order;
    const { host, gates } = this.parts;
    if (work.kind !== 'pull-request') return true;
    if (gates.head === undefined) return false;
    const pull = await host.pullRequest(work.number).get();
    const isNeedless = pull.head.sha !== gates.head || (await isExemptByLabel(pull, host));
    if (isNeedless) this.stopping.abort(superseded());
    return true;
  }

  private async work(): Promise<JobEnding> {
    const { attempt, order } = this.assignment;
    const { host, gates, checkpoints } = this.parts;
    if (
      attempt > this.mostAttempts &&
      !(await checkpoints.read(`${OUTAGE}-${attempt - 1}`, z.boolean()))
    ) {
      const failure = await checkpoints.read(`${LAST_FAILURE}-${this.mostAttempts}`, z.string());
      throw failure === undefined ? keptCrashing(this.mostAttempts) : new Error(failure);
    }
    if (order.work.kind === 'suite') {
      const followUps = await jobsOfSuite(order.work, host);
      return { outcome: 'done', note: 'The suite is to run again', followUps };
    }
    if (order.work.kind === 'label') {
      const followUps = await jobsOfLabel(order.work, host);
      const note =
        followUps.length > 0 ? 'The label asks for a new result' : 'The label changes nothing';
      return { outcome: 'done', note, followUps };
    }
    const { main } = this.workplace;
    if (order.work.kind === 'schedule') return renewSchedule(order, host, main);
    if (await isOldNews(order, host, main)) return { outcome: 'done', note: 'Already reviewed' };
    await forgetResult(order, main);
    const outcome = await runJob(order.work, host);
    const flaw = passingFlawOf(order.work, outcome);
    if (flaw !== null && attempt < Math.min(ATTEMPTS_FOR_A_FLAW, this.mostAttempts)) {
      return { outcome: 'retried', note: flaw };
    }
    await gates.conclude(notReviewed(superseded()));
    if (flaw === null) await rememberResult(order, outcome, main);
    return endingOf(outcome);
  }

  private async recover(error: unknown): Promise<JobEnding> {
    const { attempt, order } = this.assignment;
    const { gates, checkpoints } = this.parts;
    const note = messageOf(error);
    this.halting.signal.throwIfAborted();
    if (this.stopping.signal.aborted) {
      await gates.conclude(notReviewed(superseded()));
      return { outcome: 'superseded', note };
    }
    if (attempt < this.mostAttempts && !isLasting(error)) return { outcome: 'retried', note };
    const { work } = order;
    if (work.kind === 'command' && (await this.isOutage(work.number, error))) {
      await checkpoints.write(`${OUTAGE}-${attempt}`, true);
      return { outcome: 'retried', note };
    }
    if (work.kind === 'label') {
      // It may have ended an exemption, so a review must settle the gate.
      return { outcome: 'done', note, followUps: [{ ...work, kind: 'pull-request' }] };
    }
    await checkpoints.write(`${LAST_FAILURE}-${attempt}`, note);
    const isReview = work.kind === 'pull-request' || work.kind === 'merge-group';
    if (isReview && !gates.hasConclusion) await this.failGate(work, error);
    await gates.conclude(notReviewed(error));
    return { outcome: 'failed', note };
  }

  /**
   * Nobody could be told that a command was given up, so it waits for GitHub. Where only its own
   * request fails it does not, since it would hold up the pull request's other jobs.
   */
  private async isOutage(number: number, error: unknown): Promise<boolean> {
    const isAway = (failure: unknown): boolean => isGitHubError(failure, 'unavailable');
    if (!isAway(error) || this.assignment.attempt >= TURNS_IN_AN_OUTAGE) return false;
    return this.parts.host
      .pullRequest(number)
      .get()
      .then(() => false, isAway);
  }

  /** A review that is stopped before it starts finds its gate and fails it, but keeps an override. */
  private async failGate(job: Job, reason: unknown): Promise<void> {
    this.stopping.abort(reason);
    await runJob(job, this.parts.host).catch((error: unknown) => {
      if (error !== reason && !isLasting(error)) throw error;
    });
  }
}
