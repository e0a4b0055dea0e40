import { packaged } from "../../support/package.js";
import { Agent } from "../../engine/workers/agent.js";
import { unframe } from "../../engine/workers/frames.js";
import type { InsertionRequest, Limits } from "../../engine/workers/protocol.js";
import { requestFor, Stopped } from "../../engine/workers/job.js";
import type { Workspace } from "../../engine/workers/sandbox/workspace.js";
import { resultOf, type PlainNote, type PlainResult } from "./outcome.js";

/** One start of the plain test command. Tests are named by their ids. */
export interface PlainTrial extends Pick<InsertionRequest, "mutated"> {
  /** Absent for the whole suite. */
  readonly only?: readonly string[] | undefined;
  /** Tests whose failure is ignored. */
  readonly tolerated?: readonly string[];
  /** Whether to end at the first failure. */
  readonly failFast?: boolean;
  readonly limits?: Pick<Limits, "total" | "memory">;
  /** Keep the output, and note every test and loaded file. */
  readonly explain?: boolean;
}

export interface PlainOutcome {
  readonly result: PlainResult;
  readonly notes: readonly PlainNote[];
  /** Empty without `explain`. */
  readonly output: string;
}

/** The project's plain test command in a view of its own: a new process for each start, and one start at a time. */
export class PlainCommand {
  private readonly agent: Agent;
  private stopped = false;

  /** `index` distinguishes this command from the others that run at the same time. */
  constructor(
    readonly workspace: Workspace,
    index: number,
  ) {
    this.agent = new Agent(workspace, `${index}c`, index);
  }

  async run({ mutated, only, tolerated = [], limits = {}, ...rest }: PlainTrial = {}): Promise<PlainOutcome> {
    const { agent, workspace } = this;
    if (this.stopped) throw new Stopped();
    const lookup = (ids: readonly string[]): Map<string, true> => new Map(ids.map((id) => [id, true]));
    workspace.store(`${agent.name}.plain`, { ...rest, only: only ? lookup(only) : null, tolerated: lookup(tolerated) });
    const command = [packaged("integrations/plain/main.rb"), workspace.path(agent.name)];
    const request = requestFor({
      from: "start",
      command,
      limits,
      output: rest.explain ?? false,
      ...(mutated && { mutated }),
    });
    let reply = await agent.ask(request);
    // If the previous mutation badly damaged the view, the agent has ended. Asking again starts a new one.
    if ("lost" in reply && !this.stopped) reply = await agent.ask(request);
    if (this.stopped) throw new Stopped();
    const notes = "notes" in reply ? unframe<PlainNote>(reply.notes) : [];
    const output = rest.explain ? agent.takeOutput().replaceAll(`${workspace.seenBy(agent.name, ".")}/`, "") : "";
    return { result: resultOf(notes, "ending" in reply ? reply : null, tolerated), notes, output };
  }

  close(): Promise<void> {
    this.stopped = true;
    return this.agent.stop();
  }
}
