/** The workers of a pool, and which of them does what next. */

import { Job, type Plan } from "./job.ts";
import type { Reply, Request } from "./messages.ts";
import { type AnyWorker, supervise } from "./runtime.ts";
import { summaryOf } from "./thrown.ts";

/** How long a worker may go on with a job that is over before it is replaced. */
const GRACE_MS = 1000;

interface Member {
  readonly worker: AnyWorker;
  readonly terminate: () => void;
  /** The jobs whose briefs it has. */
  readonly briefed: Set<Job>;
  batch?: { readonly job: Job; readonly start: number };
  deadline?: ReturnType<typeof setTimeout>;
}

export class Crew {
  isClosed = false;
  private readonly members = new Set<Member>();
  /** The jobs that are not over. They take turns, so a long one does not hold up a short one. */
  private readonly jobs = new Set<Job>();
  private nextId = 0;

  constructor(readonly size: number, private readonly spawn: () => object) {}

  /** Runs a job that has at least one row. */
  run(plan: Plan): Promise<void> {
    const job: Job = new Job(this.nextId++, plan, () => this.forget(job));
    this.jobs.add(job);
    this.dispatch();
    return job.ended;
  }

  close(): void {
    this.isClosed = true;
    for (const job of this.jobs) job.blame("the pool was closed");
    for (const member of this.members) this.dismiss(member);
  }

  /** Gives a batch to each worker that is idle or can still be started. */
  private dispatch(): void {
    // A job that has had its turn goes to the back, where this loop meets it again.
    for (const job of this.jobs) {
      if (!job.hasUnsent) continue;
      const member = this.idleMember() ?? this.hire(job);
      if (member === undefined && !job.isOver) return;
      if (member === undefined || job.isOver) continue;
      const start = job.send(member.worker, member.briefed.has(job));
      if (start === undefined) continue;
      member.briefed.add(job);
      member.batch = { job, start };
      this.jobs.delete(job);
      this.jobs.add(job);
    }
  }

  private idleMember(): Member | undefined {
    for (const member of this.members) if (member.batch === undefined) return member;
    return undefined;
  }

  /** Starts a worker if there is room for one. If that fails, so does `job`. */
  private hire(job: Job): Member | undefined {
    if (this.members.size === this.size) return undefined;
    try {
      const worker = this.spawn() as AnyWorker;
      const terminate = supervise<Reply | undefined>(
        worker,
        (reply) => this.receive(member, reply),
        (cause) => this.dismiss(member, cause),
      );
      const member: Member = { worker, terminate, briefed: new Set() };
      this.members.add(member);
      return member;
    } catch (cause) {
      job.blame(`a worker could not start: ${summaryOf(cause)}`, { cause });
      return undefined;
    }
  }

  private receive(member: Member, reply: Reply | undefined): void {
    // The user's module may post messages of its own.
    if (reply?.type !== "firn:done" && reply?.type !== "firn:failed") return;
    const batch = this.relieve(member);
    // The worker gets its next batch first, so that it does not wait for the user's callbacks.
    if (reply.type === "firn:done") this.dispatch();
    batch?.job.receive(batch.start, reply);
    this.dispatch();
  }

  private dismiss(member: Member, cause?: unknown): void {
    if (!this.members.delete(member)) return;
    member.terminate();
    const batch = this.relieve(member);
    batch?.job.lose(batch.start, cause);
    this.dispatch();
  }

  private relieve(member: Member): Member["batch"] {
    const { batch, deadline } = member;
    clearTimeout(deadline);
    member.batch = member.deadline = undefined;
    return batch;
  }

  private forget(job: Job): void {
    this.jobs.delete(job);
    for (const member of this.members) {
      if (!member.briefed.delete(job)) continue;
      member.worker.postMessage({ type: "forget", job: job.id } satisfies Request, []);
      if (member.batch?.job !== job) continue;
      member.deadline = setTimeout(() => this.dismiss(member), GRACE_MS);
    }
  }
}
