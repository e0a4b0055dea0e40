import { mkdirSync, readFileSync } from "node:fs";
import type { Readable, Writable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { packaged } from "../../process/package.js";
import { startRuby } from "../../process/ruby.js";
import { frame, frameSize, unframe } from "./frames.js";
import type { AgentSettings, Ending, Inventory, InventoryRequest, Refusal, TrialRequest } from "./protocol.js";
import { runTeardown } from "./teardown.js";
import type { Workspace } from "./workspace.js";

export interface AgentOptions {
  /** Of its folder in the workspace. */
  readonly name: string;
  readonly ruby: string;
  readonly env: Readonly<Record<string, string>>;
  readonly settings: AgentSettings;
}

/** The agent, or the parent that had the request, ended without an answer. */
export interface Lost {
  readonly lost: string;
}

const OUTPUT_KEPT = 4000;
const GRACE_MS = 500;

/** One Ruby agent, which takes one request at a time. It starts on the first, and again after it has died. */
export class Agent {
  private process: { input: Writable; pid: number | undefined; ended: Promise<void> } | null = null;
  private answer: ((reply: unknown) => void) | null = null;
  private output = "";
  private stopping = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly options: AgentOptions,
  ) {}

  ask(request: InventoryRequest): Promise<Inventory | Refusal | Lost>;
  ask(request: TrialRequest): Promise<Ending | Refusal | Lost>;
  ask(request: InventoryRequest | TrialRequest): Promise<unknown> {
    const { input } = (this.process ??= this.start());
    return new Promise((resolve) => {
      this.answer = resolve;
      input.write(frame(request));
    });
  }

  stop(): Promise<void> {
    const { name, ruby, settings } = this.options;
    const tearDown = (): Promise<void> => runTeardown(ruby, settings.root, this.workspace.path(name));
    return (this.stopping = this.stopping.then(() => this.end()).then(tearDown));
  }

  /** The agent ends all its processes when its channel closes. */
  private async end(): Promise<void> {
    if (!this.process) return;
    const { input, pid, ended } = this.process;
    input.end();
    await Promise.race([ended, delay(GRACE_MS, null, { ref: false })]);
    if (this.process) killGroup(pid);
    await ended;
  }

  private start(): NonNullable<Agent["process"]> {
    const { name, ruby, env, settings } = this.options;
    const folder = this.prepareFolder();
    // Its own process group keeps the terminal's Ctrl-C from it. Its channel keeps the tests' output out of the way.
    const subprocess = startRuby(ruby, [packaged("integrations/agent/main.rb"), folder], {
      cwd: settings.root,
      env: { ...env, TMPDIR: `${folder}/tmp`, PWD: settings.root },
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
      detached: true,
      buffer: false,
      reject: false,
    });
    const [, stdout, stderr, input, replies] = subprocess.stdio as unknown as [null, ...Readable[]];
    this.output = "";
    for (const stream of [stdout!, stderr!]) stream.on("data", (chunk: Buffer) => this.keep(chunk));
    input!.on("error", () => {});
    this.listen(replies!);
    const ended = new Promise<void>((resolve) => subprocess.once("exit", resolve).once("error", () => resolve()))
      .then(() => [input, replies].forEach((stream) => stream!.destroy()))
      .then(() => this.bury(name));
    return { input: input as unknown as Writable, pid: subprocess.pid, ended };
  }

  private prepareFolder(): string {
    const { name, settings } = this.options;
    const folder = this.workspace.path(name);
    mkdirSync(`${folder}/tmp`, { recursive: true });
    this.workspace.store(`${name}/settings`, settings);
    this.workspace.write(`${name}/notes`, "");
    this.workspace.write(`${name}/child.rb`, childHook(folder));
    return folder;
  }

  private keep(chunk: Buffer): void {
    this.output = (this.output + chunk.toString()).slice(-OUTPUT_KEPT);
  }

  private listen(replies: Readable): void {
    let chunks: Buffer[] = [];
    let received = 0;
    let wanted = 0;
    replies.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      if ((received += chunk.length) < wanted) return;
      const bytes = Buffer.concat(chunks);
      wanted = frameSize(bytes);
      if (received < wanted) return;
      [chunks, received, wanted] = [[], 0, 0];
      this.reply(unframe(bytes)[0]);
    });
  }

  private reply(message: unknown): void {
    const { answer } = this;
    this.answer = null;
    answer?.(message);
  }

  /** An agent that died in the midst of a request may have left its fork running. */
  private async bury(name: string): Promise<void> {
    if (this.answer) {
      killGroup(runningFork(this.workspace.path(`${name}/progress`)));
      await delay(20); // Its last output may still be on the way.
    }
    this.process = null;
    this.reply({ lost: this.output.trim() });
  }
}

/** A Ruby of another version, which a test may start as a tool, is left alone. */
function childHook(folder: string): string {
  const literal = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  return `if RUBY_ENGINE == "ruby" && (RUBY_VERSION.split(".").map(&:to_i) <=> [3, 1]) >= 0
  require ${literal(packaged("integrations/agent/child.rb"))}
  ChangelingAgent::Child.start(${literal(folder)})
end
`;
}

function runningFork(progressFile: string): number | undefined {
  try {
    return readFileSync(progressFile).readInt32LE(0);
  } catch {
    return undefined;
  }
}

function killGroup(leader: number | undefined): void {
  try {
    if (leader && leader > 1) process.kill(-leader, "SIGKILL");
  } catch {
    // It is gone already.
  }
}
