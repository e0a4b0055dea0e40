import type { Mutation } from "../../mutations/mutation.js";
import type { Subject } from "../../subjects/subject.js";
import type { Former, Planner } from "../planning/planner.js";
import { isFinding, killerOf, type Observation, type TestIndex, type Verdict } from "../status.js";
import type { Pass } from "../survey/pass.js";
import type { FileProbes, Probe } from "../survey/probes.js";
import type { Reliability } from "../survey/reliability.js";
import type { Survey } from "../survey/survey.js";
import type { EarlierPasses } from "../survey/update.js";
import type { Task } from "../verdict/work.js";
import type { Inventory } from "../workers/protocol.js";
import type { Workspace } from "../workers/sandbox/workspace.js";
import { Changes } from "./changes.js";
import { tag } from "./digest.js";
import type { Entries, Entry } from "./entries.js";
import { hitsOfKill, joinHits } from "./hits.js";
import { KeptSurveys } from "./kept-survey.js";
import type { TestId } from "./parts.js";
import { Project } from "./project.js";
import { restoreKill, storeKill, type StoredSurvivor } from "./stored.js";
import { killHolds, observationHolds, testsToRepeat } from "./validity.js";
import type { CacheStore } from "./store.js";
import { versionOf, type Version, type Versions } from "./version.js";

/** Verdicts of earlier runs. One holds while nothing that it depends on has changed, and after that it is a hint. */
export class Cache {
  private readonly project: Project;
  private readonly entries: Entries;
  private readonly versions: Versions;
  private readonly surveys: KeptSurveys;
  private readonly changes = new Map<string, Changes | null>();
  private readonly prefixes = new Map<Subject, string>();
  /** For each survivor that runs only some of its tests again, the methods that it hit in the others. */
  private readonly earlierHits = new Map<string, string | undefined>();
  /** For those of them whose recorded tests run as before, the observation. */
  private readonly keptObservations = new Map<string, Pick<StoredSurvivor, "observation" | "observer">>();
  private now: { name: string; version: Version; survey: Survey; reliability: Reliability } | undefined;

  constructor(
    { entries, versions }: CacheStore,
    private readonly workspace: Workspace,
    ruby: string,
    inventory: Inventory,
    subjects: readonly Subject[],
    probes: ReadonlyMap<string, FileProbes>,
  ) {
    [this.entries, this.versions] = [entries, versions];
    this.project = new Project(workspace, ruby, inventory, subjects, probes, versions.latest);
    this.surveys = new KeptSurveys(this.project, workspace);
  }

  /** Returns what an earlier survey of `tests`, or of all, has found, as far as that still holds. */
  recallSurvey(
    boot: Pass,
    tests: readonly TestIndex[] = this.project.parts.tests.map((_, test) => test),
  ): EarlierPasses | undefined {
    return this.surveys.recall(boot, tests);
  }

  /** Call this ahead of the first look-up. */
  learn(survey: Survey, reliability: Reliability): void {
    const version = versionOf(this.project, survey);
    this.now = { name: this.versions.write(version, this.entries.versions()), version, survey, reliability };
    this.surveys.keep(version, survey, new Map());
  }

  /** Stores a survey that this run will not judge by. Returns false if it is of a kind that cannot be kept. */
  keepSurvey(survey: Survey): boolean {
    const version = versionOf(this.project, survey);
    this.versions.write(version, this.entries.versions());
    return this.surveys.keep(version, survey, new Map());
  }

  /** Whether the subject's code is other than in the last run. */
  isChanged(subject: Subject): boolean {
    const [{ path }, { latest }] = [subject.file.source, this.versions];
    if (!latest || latest.files[path] === this.project.parts.files[path]) return false;
    const [before, method] = [latest.outlines[path], this.project.outlineOf(subject)];
    if (!method) return before?.rest !== this.project.parts.outlines[path]?.rest;
    return !before?.methods.some(
      ({ key, code, signature }) => key + code + signature === method.key + method.code + method.signature,
    );
  }

  /** Returns the stored verdict. Unless it `holds`, it is only a hint of what to try. */
  lookUp(
    { subject: { subject }, mutation: { mutation } }: Task,
    planner: Planner,
  ): (Former & { holds: boolean }) | undefined {
    const entry = this.entries.get(this.keyOf(subject, mutation));
    if (!entry?.verdict) return undefined;
    const { verdict: stored, hit } = entry;
    const changes = this.changesSince(entry.version);
    const doubted = changes?.doubtedFor(subject, mutation, hit, stored.status !== "alive") ?? "all";
    const [{ project, now }, { config }] = [this, this.workspace];
    const suiteSeconds = now!.survey.forward.end!.seconds;
    const circumstances = changes && { config, project, changes, suiteSeconds, excused: this.excused() };

    if (stored.status !== "alive") {
      const verdict = restoreKill(stored, project);
      if (!verdict || !planner.mayKill(killerOf(verdict))) return undefined;
      return {
        verdict,
        holds: !!circumstances && killHolds(stored, doubted, circumstances) && this.renew(entry, changes),
      };
    }
    const reach = planner.selection.reachOf(mutation);
    const repeat = circumstances ? testsToRepeat(stored, doubted, reach, planner.selection, circumstances) : undefined;
    if (repeat?.length) this.earlierHits.set(entry.key, changes!.keepsHits ? hit : undefined);
    if (repeat?.length && observationHolds(stored, doubted, reach, planner.testsToObserve(reach))) {
      this.keptObservations.set(entry.key, { observation: stored.observation, observer: stored.observer });
    }
    return {
      verdict: planner.verdictIfAllPass(reach),
      holds: repeat?.length === 0 && this.renew(entry, changes!),
      repeat,
    };
  }

  /**
   * Stores a kill or a finding. Given any other verdict, or none, it withdraws the one that is stored. `hit` has the
   * probes that the mutation's forks hit, if they all had probes. `tests` are those of its last fork, in order, or
   * undefined for the whole suite.
   */
  remember(
    task: Task,
    planner: Planner,
    verdict?: Verdict,
    hit?: ReadonlySet<Probe>,
    tests?: readonly TestIndex[],
  ): void {
    const key = this.keyOf(task.subject.subject, task.mutation.mutation);
    const isAlive = verdict !== undefined && isFinding(verdict.status);
    const stored = isAlive
      ? { ...this.survivor(task.mutation.mutation, planner), ...this.keptObservations.get(key) }
      : verdict && storeKill(verdict, tests, this.project);
    if (!stored && !this.entries.get(key)) return;
    const methods = hit && this.project.methodsAt(hit);
    const keys = isAlive
      ? joinHits(methods, this.earlierHits.has(key) ? this.earlierHits.get(key) : "")
      : hitsOfKill(methods, verdict && killerOf(verdict), this.now!.survey.coverage);
    this.entries.set({ key, version: this.now!.name, verdict: stored, hit: keys });
  }

  withdraw({ subject, mutation }: Task): void {
    const key = this.keyOf(subject.subject, mutation.mutation);
    if (this.entries.get(key)?.verdict) this.entries.set({ key, version: this.now!.name });
  }

  /** Call this once the mutation has its verdict, as a new verdict may drop the observation of the stored one. */
  observationOf({ subject, mutation }: Task): Observation | null | undefined {
    const stored = this.entries.get(this.keyOf(subject.subject, mutation.mutation))?.verdict;
    if (stored?.status !== "alive") return undefined;
    const { observation, observer } = stored;
    if (observation?.is !== "unchecked" || observer === undefined) return observation;
    const test = this.project.indices.get(observer);
    return test === undefined ? undefined : { ...observation, test };
  }

  addObservation({ subject, mutation }: Task, observation: Observation | undefined): void {
    const entry = this.entries.get(this.keyOf(subject.subject, mutation.mutation));
    if (entry?.verdict?.status !== "alive") return;
    const test = observation?.is === "unchecked" ? observation.test : null;
    const observer = test === null ? undefined : this.project.parts.tests[test];
    this.entries.set({ ...entry, verdict: { ...entry.verdict, observation: observation ?? null, observer } });
  }

  close(): void {
    const { now } = this;
    if (now?.reliability.marked.size) this.surveys.keep(now.version, now.survey, now.reliability.marked);
  }

  private survivor(mutation: Mutation, { selection }: Planner): StoredSurvivor {
    const { leaks, tests, heard } = selection.reachOf(mutation);
    const counts = [tests.length, selection.reaching.length] as const;
    return { status: "alive", confirmed: leaks, counts, heard, excused: this.excused() };
  }

  private excused(): TestId[] {
    return this.now!.reliability.tolerated(false).map((test) => this.project.parts.tests[test]!);
  }

  /** Moves a verdict that holds on to this run's version. */
  private renew(entry: Entry, { keepsHits }: Changes): true {
    const { name } = this.now!;
    if (entry.version !== name) this.entries.renew({ ...entry, version: name, hit: keepsHits ? entry.hit : undefined });
    return true;
  }

  private changesSince(name: string): Changes | null {
    if (!this.changes.has(name)) {
      const { version, survey } = this.now!;
      const then = this.versions.read(name);
      this.changes.set(name, then ? Changes.between(then, version, this.project, survey) : null);
    }
    return this.changes.get(name)!;
  }

  private keyOf(subject: Subject, { hash }: Mutation): string {
    if (!this.prefixes.has(subject))
      this.prefixes.set(subject, tag(`${this.workspace.name} ${subject.file.source.path} ${subject.expression}`));
    return this.prefixes.get(subject)! + hash.slice(0, 16);
  }
}
