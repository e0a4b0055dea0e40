import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { plainEnvironment, tearDown } from "../../../integrations/rails/plain.js";
import type { Config } from "../../config/config.js";
import { packaged } from "../../process/package.js";
import { startRuby } from "../../process/ruby.js";
import { unframe } from "../agent/frames.js";
import { integrationFile } from "../agent/integrations.js";
import { Workspace } from "../agent/workspace.js";
import { DEFAULT_SEED, Stopped } from "../job.js";
import { suiteOf } from "../suite/suite.js";
import { Copy } from "./copy.js";
import { resultOf, type PlainNote, type PlainResult } from "./outcome.js";

/** One start of the plain test command. Tests are named by their ids. */
export interface PlainTrial {
  /** Written to the copy's disk for this start. */
  readonly file?: { readonly path: string; readonly source: Uint8Array };
  /** Absent for the whole suite. */
  readonly only?: readonly string[] | undefined;
  /** Tests whose failure is passed over. */
  readonly tolerated?: readonly string[];
  /** Whether to end at the first failure. */
  readonly failFast?: boolean;
  /** Whole numbers: milliseconds of computing and sleeping, and megabytes. */
  readonly limits?: { readonly ms?: number; readonly mb?: number };
  /** Keep the output, and note every test and loaded file. */
  readonly explain?: boolean;
  /** Watch what is done to files outside the copy. With a list, stop a change to any other that is the user's. */
  readonly guard?: true | readonly string[];
}

export interface PlainOutcome {
  readonly result: PlainResult;
  readonly notes: readonly PlainNote[];
  /** Empty without `explain`. */
  readonly output: string;
}

/** The project's plain test command in a scratch copy: a new process for each start, and one start at a time. */
export class PlainCommand {
  readonly copy: Copy;
  private readonly workspace = new Workspace();
  private readonly startedAt = Date.now();
  private readonly stopping = new AbortController();
  private running: Promise<unknown> = Promise.resolve();

  /** `index` sets it apart from the commands that run beside it. */
  constructor(
    private readonly config: Config,
    private readonly index = 0,
  ) {
    try {
      this.copy = new Copy(config, this.workspace.path("copy"));
    } catch (error) {
      this.workspace.remove();
      throw error;
    }
  }

  async run(trial: PlainTrial = {}): Promise<PlainOutcome> {
    if (this.stopping.signal.aborted) throw new Stopped();
    this.prepare(trial);
    const stderr = await (this.running = this.start());
    if (this.stopping.signal.aborted) throw new Stopped();
    const notes = unframe<PlainNote>(readFileSync(this.workspace.path("job/notes")));
    const output = trial.explain ? stderr + readFileSync(this.workspace.path("job/output"), "utf8") : "";
    return {
      result: resultOf(notes, trial.tolerated ?? []),
      notes,
      output: output.replaceAll(`${this.copy.root}/`, ""),
    };
  }

  /** Ends what is running, and removes the copy. */
  async close(): Promise<void> {
    this.stopping.abort();
    await this.running;
    await tearDown(this.config, this.workspace.path("databases"));
    this.workspace.remove();
  }

  private prepare({ file, only, tolerated = [], guard, ...trial }: PlainTrial): void {
    const { config, copy, workspace } = this;
    copy.reset();
    if (file) copy.write(file.path, file.source);
    for (const name of ["job", "knowledge"]) rmSync(workspace.path(name), { recursive: true, force: true });
    mkdirSync(workspace.path("job/tmp"), { recursive: true });
    for (const name of ["notes", "output"]) workspace.write(`job/${name}`, "");
    if (Array.isArray(guard)) workspace.store("knowledge", { touched: lookup(guard) });
    const suite = suiteOf(config);
    workspace.store("job/settings", {
      limits: {},
      ...trial,
      ...suite,
      root: copy.root,
      copy: workspace.folder,
      bundled: config.gemfile !== null,
      includes: suite.includes.map((path) => copy.place(path)),
      integration: join(dirname(integrationFile(config)), "plain.rb"),
      afterFork: config.afterFork && copy.place(config.afterFork),
      seed: config.seed ?? DEFAULT_SEED,
      startedAt: this.startedAt,
      only: only ? lookup(only) : null,
      tolerated: lookup(tolerated),
      guard: guard !== undefined,
    });
  }

  /** Resolves with what the keeper itself had to say. */
  private async start(): Promise<string> {
    const { config, copy, workspace, index } = this;
    const folder = workspace.path("job");
    const env = {
      BOOTSNAP_CACHE_DIR: workspace.path("cache"), // In the copy, it would be lost at each start.
      ...config.env,
      ...plainEnvironment(config, workspace.path("databases")),
      ...(config.gemfile && { BUNDLE_GEMFILE: copy.place(config.gemfile) }),
      TEST_ENV_NUMBER: index === 0 ? "" : String(index + 1),
      TMPDIR: `${folder}/tmp`,
      PWD: copy.root,
    };
    const command = [config.ruby, packaged("integrations/plain/main.rb"), folder];
    const args = ["--disable=gems,rubyopt", packaged("integrations/plain/keeper.rb"), folder, ...command];
    const keeper = startRuby(config.ruby, args, { cwd: copy.root, env, detached: true, reject: false });
    const abandon = (): unknown => keeper.stdin.end();
    this.stopping.signal.addEventListener("abort", abandon);
    const { stderr } = await keeper;
    this.stopping.signal.removeEventListener("abort", abandon);
    return stderr ?? "";
  }
}

function lookup(names: readonly string[]): Map<string, true> {
  return new Map(names.map((name) => [name, true]));
}
