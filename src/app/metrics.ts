import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { TokenCounts } from '../model/usage.js';
import type { Depth } from './store/job-queue.js';

const DURATION_BUCKETS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800];

/** No label names an account or a repository, so the page tells nothing about the App's users. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly registers = [this.registry];

  private readonly deliveries = new Counter({
    name: 'conclave_deliveries_total',
    help: 'Webhooks, by what became of them.',
    labelNames: ['result'],
    registers: this.registers,
  });
  private readonly attempts = new Counter({
    name: 'conclave_jobs_total',
    help: 'Attempts at jobs, by how they ended.',
    labelNames: ['kind', 'outcome'],
    registers: this.registers,
  });
  private readonly durations = new Histogram({
    name: 'conclave_job_duration_seconds',
    help: 'How long an attempt took.',
    labelNames: ['kind'],
    buckets: DURATION_BUCKETS,
    registers: this.registers,
  });
  private readonly tokens = new Counter({
    name: 'conclave_tokens_total',
    help: 'Model tokens that were paid for. Input includes cached input.',
    labelNames: ['type'],
    registers: this.registers,
  });
  private readonly depth = new Gauge({
    name: 'conclave_queue_jobs',
    help: 'Jobs in the queue that all processes share.',
    labelNames: ['state'],
    registers: this.registers,
  });
  private readonly age = new Gauge({
    name: 'conclave_queue_oldest_seconds',
    help: 'The age of the oldest job that waits.',
    registers: this.registers,
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  countDelivery(result: string): void {
    this.deliveries.inc({ result });
  }

  countAttempt(kind: string, outcome: string, seconds: number): void {
    this.attempts.inc({ kind, outcome });
    this.durations.observe({ kind }, seconds);
  }

  countTokens(usage: TokenCounts): void {
    this.tokens.inc({ type: 'input' }, usage.inputTokens);
    this.tokens.inc({ type: 'cached_input' }, usage.cachedInputTokens);
    this.tokens.inc({ type: 'output' }, usage.outputTokens);
  }

  render({ waiting, running, oldestSeconds }: Depth): Promise<string> {
    this.depth.set({ state: 'waiting' }, waiting);
    this.depth.set({ state: 'running' }, running);
    this.age.set(oldestSeconds);
    return this.registry.metrics();
  }
}
