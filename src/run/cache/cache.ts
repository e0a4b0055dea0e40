import type { Mutation } from "../../mutations/mutation.js";
import type { Node } from "../../ruby/nodes.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { children, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { Inventory } from "../agent/protocol.js";
import { killerOf } from "../judge/appeals.js";
import type { Guess, Hearing, Judgement } from "../judge/hearing.js";
import type { Exposure } from "../judge/selection.js";
import type { FileProbes } from "../probes/probes.js";
import type { RunEvent, RunState } from "../state.js";
import type { Survey } from "../survey/survey.js";
import type { Verdict } from "../verdict.js";
import { commonDigest, filesOf, inputsIn, inputsOfBoot, inputsOfFork } from "./dependencies.js";
import { describeTree, digest } from "./digest.js";
import { Inputs, type Input } from "./inputs.js";
import { restoreSnapshot, snapshotOf, type Snapshot } from "./snapshot.js";
import { Store } from "./store.js";
import { TestIds, type StoredVerdict } from "./stored.js";

const SNAPSHOT = "snapshot";

/** Verdicts of earlier runs, for as long as nothing that they depended on has changed. */
export class Cache {
  private readonly inputs: Inputs;
  private readonly store: Store;
  private readonly ids: TestIds;
  private readonly ofBoot: ReadonlySet<Input>;
  private readonly keys = new Map<Subject, string>();
  private readonly places = new Map<ParsedFile, Map<Node, number>>();
  /** What this run's verdicts depend on, all together. */
  private readonly needed = new Set<Input>();

  constructor(
    private readonly state: RunState,
    ruby: string,
    private readonly inventory: Inventory,
    probes: ReadonlyMap<string, FileProbes>,
    startedAt: number,
  ) {
    const { config } = state;
    this.inputs = new Inputs(config, probes, inventory.tests, startedAt);
    this.ids = new TestIds(inventory.tests);
    const boot = inputsOfBoot(config, inventory, this.inputs);
    this.ofBoot = new Set([...boot, ...inventory.files.map((file) => `load:${file}`)]);
    this.store = new Store(config.root, commonDigest(config, ruby, inventory, boot, this.inputs), this.inputs);
  }

  /** If nothing has changed since a run of the same mutations, this takes over all its results, and returns true. */
  restoreRun(emit: (event: RunEvent) => void): boolean {
    const snapshot = this.store.get<Snapshot>(SNAPSHOT);
    if (snapshot?.of !== this.runKey()) return false;
    restoreSnapshot(this.state, snapshot, emit);
    return true;
  }

  /** `notices` are those that came of running tests. */
  rememberRun(survey: Survey, notices: readonly string[]): void {
    const verdicts = this.state.subjects.flatMap(({ mutations }) => mutations.map(({ verdict }) => verdict));
    if (verdicts.some(({ status }) => status === "pending" || status === "unjudged")) return;
    const surveyed = survey.passes.flatMap((pass) => inputsIn(pass.outcome.notes, this.inputs));
    const tests = this.inventory.tests.flatMap(filesOf).map((file) => `tests:${file}`);
    const needs = [...this.needed, ...surveyed, ...tests, "suite:"].filter((input) => !this.ofBoot.has(input));
    this.store.set(SNAPSHOT, snapshotOf(this.state, this.runKey(), notices), needs);
  }

  /** This run's survey must agree: the killer is still sound, or no further test has come to reach the mutation. */
  recall(subject: Subject, mutation: Mutation, hearing: Hearing): Verdict | undefined {
    const key = this.keyOf(subject) + mutation.hash;
    const stored = this.store.get<StoredVerdict>(key);
    const verdict =
      stored && (stored.status === "alive" ? this.stillAlive(stored, mutation, hearing) : this.ids.restoreKill(stored));
    if (!verdict || !hearing.accepts(killerOf(verdict))) return undefined;
    for (const input of this.store.needsOf(key)) this.needed.add(input);
    return verdict;
  }

  /** What a verdict that no longer holds leads us to expect. */
  guess(subject: Subject, mutation: Mutation, hearing: Hearing): Guess | undefined {
    const { value: stored, sameCommon } = this.store.formerly<StoredVerdict>(this.keyOf(subject) + mutation.hash) ?? {};
    if (stored?.status === "alive") {
      return this.stillAlive(stored, mutation, hearing) && { is: "alive", way: sameCommon ? stored.way : undefined };
    }
    const verdict = stored && this.ids.restoreKill(stored);
    const killer = verdict ? killerOf(verdict) : null;
    return killer !== null && hearing.accepts(killer) ? { is: "killed", by: killer } : undefined;
  }

  remember(subject: Subject, mutation: Mutation, { verdict, forks, exposure }: Judgement): void {
    const key = this.keyOf(subject) + mutation.hash;
    const survived = exposure && {
      status: "alive",
      tests: this.digestOf(exposure),
      confirmed: exposure.leaks,
      way: forks.at(-1)?.way,
    };
    const stored = this.ids.storeKill(verdict) ?? survived;
    if (!stored || forks.length === 0) return this.store.withdraw(key);
    const needs = (stored.status === "alive" ? forks : forks.slice(-1))
      .flatMap(({ trial, outcome }) => inputsOfFork(trial, outcome, this.inventory, this.inputs))
      .filter((input) => !this.ofBoot.has(input));
    for (const input of needs) this.needed.add(input);
    this.store.set(key, stored, needs);
  }

  private stillAlive(
    stored: StoredVerdict & { status: "alive" },
    mutation: Mutation,
    hearing: Hearing,
  ): Verdict | undefined {
    const exposure = hearing.selection.exposureOf(mutation);
    const same = stored.tests === this.digestOf(exposure) && (stored.confirmed || !exposure.leaks);
    return same ? hearing.survived(exposure) : undefined;
  }

  private digestOf({ mustPass, heard }: Exposure): string {
    return digest([heard, ...mustPass.map((test) => this.ids.idOf(test))].join("\0"));
  }

  private runKey(): string {
    const ofSubjects = this.state.subjects.map(({ subject, mutations }) => [
      this.keyOf(subject),
      mutations.map(({ mutation }) => mutation.hash + (mutation.settled?.status ?? "")),
    ]);
    return digest(JSON.stringify(ofSubjects));
  }

  private keyOf(subject: Subject): string {
    if (!this.keys.has(subject)) {
      const { expression, file, node } = subject;
      const { path } = file.source;
      const parts = [expression, path, this.inputs.digestOf(`load:${path}`), this.placeOf(subject), describeTree(node)];
      this.keys.set(subject, digest(parts.join("\0")));
    }
    return this.keys.get(subject)!;
  }

  /** Two definitions can be alike to the letter, so their place in the file counts, though not their line. */
  private placeOf({ file, node }: Subject): string {
    if (!this.places.has(file)) {
      const places = new Map<Node, number>();
      const number = (each: Node): void => {
        places.set(each, places.size);
        if (!is(each, "def", "defs")) children(each).forEach(number);
      };
      number(file.root!);
      this.places.set(file, places);
    }
    return String(this.places.get(file)!.get(node) ?? `at ${node.loc!.expression!.start}`);
  }
}
