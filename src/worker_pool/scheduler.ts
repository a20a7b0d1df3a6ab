/** The workers of a pool, and which of them does what next. */

import { Job, type JobSpec } from "./job.ts";
import type { Reply, Request } from "./messages.ts";
import { type AnyWorker, supervise } from "./runtime.ts";
import { summaryOf } from "./thrown.ts";

/** How long a worker may go on with a job that is over before it is replaced. */
const GRACE_MS = 1000;

interface PoolWorker {
  readonly port: AnyWorker;
  readonly terminate: () => void;
  /** The jobs whose `Task` it has been sent. */
  readonly knownJobs: Set<Job>;
  batch?: { readonly job: Job; readonly start: number };
  deadline?: ReturnType<typeof setTimeout>;
}

export class Scheduler {
  isClosed = false;
  private readonly workers = new Set<PoolWorker>();
  /** The jobs that are not over. They take turns, so a long one does not hold up a short one. */
  private readonly jobs = new Set<Job>();
  private nextId = 0;

  constructor(readonly size: number, private readonly spawn: () => object) {}

  /** Runs a job that has at least one row. */
  run(spec: JobSpec): Promise<void> {
    const job: Job = new Job(this.nextId++, spec, () => this.forget(job));
    this.jobs.add(job);
    this.dispatch();
    return job.ended;
  }

  close(): void {
    this.isClosed = true;
    for (const job of this.jobs) job.failWithWorkerError("the pool was closed");
    for (const worker of this.workers) this.stopWorker(worker);
  }

  /** Gives a batch to each worker that is idle or can still be started. */
  private dispatch(): void {
    // A job that has had its turn goes to the back, where this loop comes to it again.
    for (const job of this.jobs) {
      if (!job.hasUnsent) continue;
      const worker = this.idleWorker() ?? this.startWorker(job);
      if (worker === undefined && !job.isOver) return;
      if (worker === undefined || job.isOver) continue;
      const start = job.send(worker.port, worker.knownJobs.has(job));
      if (start === undefined) continue;
      worker.knownJobs.add(job);
      worker.batch = { job, start };
      this.jobs.delete(job);
      this.jobs.add(job);
    }
  }

  private idleWorker(): PoolWorker | undefined {
    for (const worker of this.workers) if (worker.batch === undefined) return worker;
    return undefined;
  }

  /** Starts a worker, unless the pool is at its size. If that fails, so does `job`. */
  private startWorker(job: Job): PoolWorker | undefined {
    if (this.workers.size === this.size) return undefined;
    try {
      const port = this.spawn() as AnyWorker;
      const terminate = supervise<Reply | undefined>(
        port,
        (reply) => this.receive(worker, reply),
        (cause) => this.stopWorker(worker, cause),
      );
      const worker: PoolWorker = { port, terminate, knownJobs: new Set() };
      this.workers.add(worker);
      return worker;
    } catch (cause) {
      job.failWithWorkerError(`a worker could not start: ${summaryOf(cause)}`, { cause });
      return undefined;
    }
  }

  private receive(worker: PoolWorker, reply: Reply | undefined): void {
    // The user's module may post messages of its own.
    if (reply?.type !== "firn:done" && reply?.type !== "firn:failed") return;
    const batch = this.clearBatch(worker);
    // The worker gets its next batch first, so that it does not wait for the user's callbacks.
    if (reply.type === "firn:done") this.dispatch();
    batch?.job.receive(batch.start, reply);
    this.dispatch();
  }

  private stopWorker(worker: PoolWorker, cause?: unknown): void {
    if (!this.workers.delete(worker)) return;
    worker.terminate();
    const batch = this.clearBatch(worker);
    batch?.job.loseBatch(batch.start, cause);
    this.dispatch();
  }

  private clearBatch(worker: PoolWorker): PoolWorker["batch"] {
    const { batch, deadline } = worker;
    clearTimeout(deadline);
    worker.batch = worker.deadline = undefined;
    return batch;
  }

  private forget(job: Job): void {
    this.jobs.delete(job);
    for (const worker of this.workers) {
      if (!worker.knownJobs.delete(job)) continue;
      worker.port.postMessage({ type: "forget", job: job.id } satisfies Request, []);
      if (worker.batch?.job !== job) continue;
      worker.deadline = setTimeout(() => this.stopWorker(worker), GRACE_MS);
    }
  }
}
