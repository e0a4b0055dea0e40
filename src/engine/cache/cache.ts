import type { Mutation } from "../../mutations/mutation.js";
import type { Subject } from "../../subjects/subject.js";
import type { Inventory } from "../workers/protocol.js";
import type { Planner } from "../planning/planner.js";
import type { Reach } from "../planning/selection.js";
import type { Task } from "../verdict/work.js";
import type { Workspace } from "../workers/sandbox/workspace.js";
import type { RunEvent, RunState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import { isFinding, killerOf, type Verdict } from "../status.js";
import { digest } from "./digest.js";
import { inputsDigest, loadedDigest } from "./inputs.js";
import { Log } from "./log.js";
import { restoreResults, resultsOf, type Results } from "./results.js";
import { TestIds, type StoredVerdict } from "./stored.js";

/** A value, and a digest of the inputs under which it holds. A withdrawn verdict has no value. */
interface Entry {
  readonly key: string;
  readonly inputs: string;
  readonly value?: StoredVerdict | (Results & { readonly lazyFiles: readonly string[] });
}

const RESULTS = "results";
/** The log keeps this many entries, so that those of code which is long gone do not pile up. */
const MOST_ENTRIES = 1_000_000;

/** Verdicts of earlier runs. While no input has changed they are used again, and after that they serve as hints. */
export class Cache {
  private readonly log: Log<Entry>;
  private readonly entries = new Map<string, Entry>();
  private readonly ids: TestIds;
  private readonly ofBoot: string;
  private inputs = "";

  constructor(
    private readonly state: RunState,
    workspace: Workspace,
    ruby: string,
    inventory: Inventory,
  ) {
    this.ids = new TestIds(inventory.tests);
    this.ofBoot = inputsDigest(workspace, ruby, inventory);
    this.log = new Log(state.config.root);
    for (const entry of this.log.read()) {
      this.entries.delete(entry.key);
      if (entry.value) this.entries.set(entry.key, entry);
    }
    this.log.replaceOlder([...this.entries.values()].slice(-MOST_ENTRIES));
  }

  /** If nothing has changed since a run of the same mutations, this takes over all its results, and returns true. */
  restoreRun(emit: (event: RunEvent) => void): boolean {
    const { inputs, value } = this.entries.get(RESULTS) ?? {};
    if (!value || !("of" in value) || value.of !== this.runKey()) return false;
    if (inputs !== this.ofBoot + loadedDigest(value.lazyFiles)) return false;
    restoreResults(this.state, value, emit);
    return true;
  }

  /** The files that load only once tests run are inputs too. Call this ahead of the first verdict. */
  learn({ knowledge }: Survey): void {
    this.inputs = this.ofBoot + loadedDigest(knowledge.lazyFiles);
  }

  /**
   * Stores the whole run for `restoreRun`, unless a mutation is pending or unjudged. `notices` are those of the survey.
   */
  rememberRun({ knowledge: { lazyFiles } }: Survey, notices: readonly string[]): void {
    const verdicts = this.state.subjects.flatMap(({ mutations }) => mutations.map(({ verdict }) => verdict));
    if (verdicts.some(({ status }) => status === "pending" || status === "unjudged")) return;
    this.set(RESULTS, { ...resultsOf(this.state, this.runKey(), notices), lazyFiles });
  }

  /** The stored verdict, if this run's survey agrees with it. Unless it `holds`, it is only a hint of what to try. */
  lookUp({ subject, mutation }: Task, planner: Planner): { verdict: Verdict; holds: boolean } | undefined {
    const entry = this.entries.get(keyOf(subject.subject, mutation.mutation));
    const verdict = entry?.value && this.verdictIn(entry.value as StoredVerdict, mutation.mutation, planner);
    return verdict && { verdict, holds: entry.inputs === this.inputs };
  }

  /** Stores a kill or a finding. Given any other verdict, or none, it withdraws the one that is stored. */
  remember(
    { subject, mutation }: Task,
    planner: Planner,
    verdict: Verdict | undefined,
    _hit?: ReadonlySet<number>,
  ): void {
    const key = keyOf(subject.subject, mutation.mutation);
    const reach = verdict && isFinding(verdict.status) ? planner.selection.reachOf(mutation.mutation) : undefined;
    const alive = reach && ({ status: "alive", tests: this.digestOf(reach), confirmed: reach.leaks } as const);
    const stored = alive ?? (verdict && this.ids.storeKill(verdict));
    if (stored || this.entries.has(key)) this.set(key, stored);
  }

  private set(key: string, value: Entry["value"]): void {
    const entry = { key, inputs: this.inputs, value };
    this.entries.set(key, entry);
    this.log.append([entry]);
  }

  /** A kill needs a killer that is still reliable. A survivor needs the same tests to reach it as before. */
  private verdictIn(stored: StoredVerdict, mutation: Mutation, planner: Planner): Verdict | undefined {
    if (stored.status !== "alive") {
      const verdict = this.ids.restoreKill(stored);
      return verdict && planner.mayKill(killerOf(verdict)) ? verdict : undefined;
    }
    const reach = planner.selection.reachOf(mutation);
    const same = stored.tests === this.digestOf(reach) && (stored.confirmed || !reach.leaks);
    return same ? planner.verdictIfAllPass(reach) : undefined;
  }

  private digestOf({ mustPass, heard }: Reach): string {
    return digest([heard, ...mustPass.map((test) => this.ids.idOf(test))].join("\0"));
  }

  private runKey(): string {
    const ofSubjects = this.state.subjects.map(({ subject, mutations }) =>
      mutations.map(({ mutation }) => keyOf(subject, mutation) + (mutation.settled?.status ?? "")),
    );
    return digest(ofSubjects.map((keys) => digest(keys.join())).join());
  }
}

function keyOf(subject: Subject, mutation: Mutation): string {
  return digest([subject.expression, subject.file.source.path, mutation.hash].join("\0"));
}
