import type { Config } from "../config/config.js";
import { RunError } from "../process/errors.js";
import { describeFailure } from "./agent/outcome.js";
import type { Inventory, Refusal } from "./agent/protocol.js";
import { Workspace } from "./agent/workspace.js";
import { Job } from "./job.js";
import type { FileProbes } from "./probes/probes.js";

export interface Booted {
  readonly inventory: Inventory;
  readonly seconds: number;
  /** False if the project loads only without probes. */
  readonly probed: boolean;
}

export const DOCTOR_HINT = "`changeling doctor` checks the set-up step by step.";

/** The run's jobs, and the scratch folder that they share. */
export class Crew {
  readonly workspace = new Workspace();
  readonly startedAt = Date.now();
  /** Those that could boot. */
  jobs: Job[];
  private readonly all: Job[];

  constructor(
    config: Config,
    size: number,
    readonly probes: ReadonlyMap<string, FileProbes>,
  ) {
    const { startedAt } = this;
    try {
      const copies = [...probes].map(([path, file], index): [string, string] => [
        path,
        this.workspace.write(`probed/${index}.rb`, file.source()),
      ]);
      const probed = new Map(copies);
      this.all = Array.from({ length: size }, (_, index) => new Job(index, config, this.workspace, probed, startedAt));
      this.jobs = this.all;
    } catch (error) {
      this.workspace.remove();
      throw error;
    }
  }

  async boot(notices: string[]): Promise<Booted> {
    const began = performance.now();
    const replies = await Promise.all(this.jobs.map((job) => job.boot()));
    const seconds = (performance.now() - began) / 1000;
    if (replies.every(booted)) return { inventory: withTests(replies[0]!), seconds, probed: true };

    // Boots can clash with each other, over a port or a file.
    let first = replies[0]!;
    if (!booted(first) && this.jobs.length > 1) first = await this.bootAgain(this.jobs[0]!, this.jobs);
    const probed = booted(first);
    if (!booted(first)) first = await this.bootWithoutProbes(first);
    await this.bootOthers(notices);
    return { inventory: withTests(first), seconds, probed };
  }

  async stop(): Promise<void> {
    await Promise.all(this.all.map((job) => job.stop()));
  }

  private async bootAgain(job: Job, reset: Job[], probed?: Map<string, string>): Promise<Inventory | Refusal> {
    await Promise.all(reset.map((other) => other.reset(probed)));
    return job.boot();
  }

  private async bootWithoutProbes(refusal: Refusal): Promise<Inventory> {
    const [job] = this.jobs as [Job];
    const reply = await this.bootAgain(job, this.jobs, new Map());
    if (booted(reply)) return reply;
    const plain = await job.run({ from: "start", probes: false, tests: [] });
    const error = plain.is === "passed" ? refusal.error : plain.is === "failed" ? describeFailure(plain) : reply.error;
    throw new RunError(`The project did not load:\n\n${error}\n\n${DOCTOR_HINT}`);
  }

  private async bootOthers(notices: string[]): Promise<void> {
    for (const job of this.jobs.slice(1)) {
      let reply = await job.boot();
      if (!booted(reply)) reply = await this.bootAgain(job, [job]);
      if (booted(reply)) continue;
      this.jobs = this.jobs.filter((other) => other !== job);
      notices.push(`Job ${job.index + 1} could not boot beside the first, so the run went without it: ${reply.error}`);
    }
  }
}

function booted(reply: Inventory | Refusal): reply is Inventory {
  return !("error" in reply);
}

function withTests(inventory: Inventory): Inventory {
  if (inventory.tests.length > 0) return inventory;
  throw new RunError(
    "The project loaded, but has no tests, so nothing can be judged.\n" +
      "Check --use and --integration-argument, or list the mutations without tests by --dry-run.",
  );
}
