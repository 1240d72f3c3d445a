import { z } from 'zod';
import type { Gate, GateState } from '../../github/gate.js';
import type { Host } from '../../tasks/host.js';
import type { Checkpoints } from './checkpoints.js';

const CHECKPOINT = 'open-gates';
/** The commit of the last conclusion that was sent, or null when a gate has run since. */
const CONCLUDING = 'concluding';

/** The job's id for a re-run, by commit. */
const openGates = z.record(z.string(), z.string());

interface Setting {
  gate: Gate;
  sha: string;
  state: GateState;
}

/**
 * The gates of one job. A task concludes its gate even when it is interrupted, which is wrong for a
 * job that will run again. So a conclusion is held until the job is known to be over.
 */
export class HeldGates {
  /** The commit that the job turned to last. */
  head: string | undefined;
  private held: Setting | undefined;
  private open: Record<string, string> = {};
  /** The commit whose gate an earlier attempt may have concluded just before it died. */
  private inDoubt: string | null = null;
  private concluding: string | null = null;

  constructor(
    private readonly gateOf: Host['gate'],
    private readonly checkpoints: Checkpoints,
  ) {}

  get hasConclusion(): boolean {
    return this.held !== undefined;
  }

  /** Takes over the gates that earlier attempts left running. */
  async resume(): Promise<void> {
    this.open = (await this.checkpoints.read(CHECKPOINT, openGates)) ?? {};
    this.concluding = (await this.checkpoints.read(CONCLUDING, z.string().nullable())) ?? null;
    this.inDoubt = this.concluding;
  }

  gate(sha: string, jobId: string): Gate {
    const gate = this.gateOf(sha, jobId);
    this.head = sha;
    return {
      readTimes: () => gate.readTimes(),
      set: async (state) => {
        await this.publishHeld();
        if (state.state !== 'running') return void (this.held = { gate, sha, state });
        // A concluded check cannot run again, and a new one would be its twin.
        if (sha === this.inDoubt) return;
        await this.markConcluding(null);
        await this.remember({ ...this.open, [sha]: jobId });
        await gate.set(state);
      },
    };
  }

  /** Publishes what is held, and gives `rest` to any gate that would otherwise run for ever. */
  async conclude(rest: GateState): Promise<void> {
    await this.publishHeld();
    for (const [sha, jobId] of Object.entries(this.open)) {
      await this.publish({ gate: this.gateOf(sha, jobId), sha, state: rest });
    }
  }

  private async publishHeld(): Promise<void> {
    if (this.held !== undefined) await this.publish(this.held);
    this.held = undefined;
  }

  private async publish({ gate, sha, state }: Setting): Promise<void> {
    await this.markConcluding(sha);
    await gate.set(state, { isRepeat: sha === this.inDoubt });
    if (sha === this.inDoubt) this.inDoubt = null;
    const others = Object.entries(this.open).filter(([each]) => each !== sha);
    if (sha in this.open) await this.remember(Object.fromEntries(others));
  }

  private async markConcluding(sha: string | null): Promise<void> {
    if (sha === this.concluding) return;
    this.concluding = sha;
    await this.checkpoints.write(CONCLUDING, sha);
  }

  private async remember(open: Record<string, string>): Promise<void> {
    this.open = open;
    await this.checkpoints.write(CHECKPOINT, open);
  }
}
