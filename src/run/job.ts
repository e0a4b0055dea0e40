import { rmSync, utimesSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { railsEnvironment } from "../../integrations/rails/environment.js";
import type { Config } from "../config/config.js";
import { Agent } from "./agent/agent.js";
import { packNumbers } from "./agent/frames.js";
import { extensionFiles, integrationFile } from "./agent/integrations.js";
import { outcomeOf, type Outcome } from "./agent/outcome.js";
import type { AgentSettings, Inventory, Refusal, TrialRequest } from "./agent/protocol.js";
import type { Workspace } from "./agent/workspace.js";
import { scratchCopy } from "./scratch.js";
import { suiteOf } from "./suite/suite.js";
import type { TestIndex } from "./verdict.js";

/** One fork: where it is made, what is inserted, and which tests it runs. */
export interface Trial extends Partial<Omit<TrialRequest, "type" | "tests" | "boots">> {
  /** All of them, if absent. */
  readonly tests?: readonly TestIndex[] | undefined;
  /** Judge in a scratch copy of the project, with this file written to its disk. */
  readonly onDisk?: { readonly path: string; readonly source: Uint8Array; readonly original: Uint8Array };
}

/** The same on every machine and in every run, so that results repeat. */
export const DEFAULT_SEED = 1;

/** An agent can die by no fault of its fork. */
const TRIES = 3;

/** One of the run's parallel workers: an agent, and a second one in a scratch copy if that is ever needed. */
export class Job {
  private agent: Agent;
  private scratch: { root: string; agent: Agent } | null = null;
  private stopped = false;
  /** Bootsnap takes a file of the same size and second for the same file. */
  private dated = Math.ceil(Date.now() / 1000);

  constructor(
    readonly index: number,
    private readonly config: Config,
    private readonly workspace: Workspace,
    private probed: AgentSettings["probed"],
    private readonly startedAt: number,
  ) {
    this.agent = this.newAgent(`job-${index}`, config.root, startedAt);
  }

  async boot(): Promise<Inventory | Refusal> {
    const reply = await this.agent.ask({ type: "inventory", from: "boot" });
    if (this.stopped) throw new Stopped();
    return "lost" in reply ? { error: reply.lost || "Ruby ended without a word." } : reply;
  }

  /** The next request boots anew, with these probes. */
  async reset(probed = this.probed): Promise<void> {
    await this.agent.stop();
    if (this.stopped) throw new Stopped();
    this.probed = probed;
    this.agent = this.newAgent(`job-${this.index}`, this.config.root, this.startedAt);
  }

  async run({ onDisk, ...trial }: Trial): Promise<Outcome> {
    if (!onDisk) return this.ask(this.agent, requestFor(trial));
    const { root, agent } = (this.scratch ??= this.newScratch());
    const replace = (source: Uint8Array): void => {
      rmSync(join(root, onDisk.path)); // It may be a link that leads out of the copy.
      writeFileSync(join(root, onDisk.path), source, { mode: 0o755 });
      utimesSync(join(root, onDisk.path), ++this.dated, this.dated);
    };
    replace(onDisk.source);
    const outcome = await this.ask(agent, requestFor(trial));
    replace(onDisk.original);
    return outcome;
  }

  /** Where a path that a fork noted is on disk. */
  locate(trial: Trial, path: string): string {
    return resolve(trial.onDisk ? this.scratch!.root : this.config.root, path);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all([this.agent.stop(), this.scratch?.agent.stop()]);
  }

  private async ask(agent: Agent, request: TrialRequest): Promise<Outcome> {
    for (let tries = 1; !this.stopped; tries++) {
      const reply = await agent.ask(request);
      if (!this.stopped && (!("lost" in reply) || tries === TRIES)) return outcomeOf(reply);
    }
    throw new Stopped();
  }

  private newScratch(): { root: string; agent: Agent } {
    const root = scratchCopy(this.config.root, this.workspace.path(`copy-${this.index}`));
    return { root, agent: this.newAgent(`job-${this.index}-copy`, root, Date.now()) };
  }

  private newAgent(name: string, root: string, startedAt: number): Agent {
    const { config, index } = this;
    const inRoot = (path: string): string => {
      const inside = relative(config.root, resolve(config.root, path));
      return inside.startsWith("..") || isAbsolute(inside) ? resolve(config.root, path) : join(root, inside);
    };
    const gemfile = config.gemfile && inRoot(config.gemfile);
    const suite = suiteOf(config);
    const settings: AgentSettings = {
      root,
      gemfile,
      includes: suite.includes.map(inRoot),
      requires: suite.requires,
      integration: integrationFile(config),
      arguments: suite.arguments,
      extensions: extensionFiles(config),
      afterFork: config.afterFork && inRoot(config.afterFork),
      seed: config.seed ?? DEFAULT_SEED,
      startedAt,
      probed: root === config.root ? this.probed : new Map(),
    };
    // As parallel_tests numbers them.
    const own = { TEST_ENV_NUMBER: index === 0 ? "" : String(index + 1), ...(gemfile && { BUNDLE_GEMFILE: gemfile }) };
    const env = { ...config.env, ...railsEnvironment(config), ...own };
    return new Agent(this.workspace, { name, ruby: config.ruby, env, settings });
  }
}

/** Thrown out of whatever a job was doing when the run ended early. */
export class Stopped extends Error {}

function requestFor({ tests, from = "boot", ...trial }: Trial): TrialRequest {
  const quiet = { record: false, explain: false, repeat: false, guard: false, share: false, deferGarbage: false };
  return {
    ...quiet,
    probes: true,
    tolerated: [],
    limits: {},
    ...trial,
    ...(tests && { tests: packNumbers(tests) }),
    type: "trial",
    from,
    boots: from !== "boot",
  };
}
