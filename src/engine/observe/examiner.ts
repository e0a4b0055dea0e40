import type { Subject } from "../../subjects/subject.js";
import { boots, swaps } from "../planning/plan.js";
import type { Planner } from "../planning/planner.js";
import type { Reach } from "../planning/selection.js";
import type { MutationState } from "../state.js";
import type { TestIndex, Verdict } from "../status.js";
import type { RunContext } from "../verdict/subject-judge.js";
import type { Job } from "../workers/job.js";
import type { Outcome } from "../workers/outcome.js";
import { recordingOf } from "./calls.js";
import { concludeAlive, concludeKilled, isCut, type Comparison, type Conclusion } from "./conclusion.js";
import { equivalenceOf } from "./equivalence/rules.js";
import type { Detail } from "./limits.js";
import { planFor, type Plan } from "./plan.js";
import { CallRecorder, type Placement } from "./recorder.js";

/** A run boots for a recording only if the project loads at most this many files. A time would vary with the load. */
const QUICK_BOOT_FILES = 500;

/** What the recording of one mutation has shown. Its tests have the run's numbers. */
export interface Examination {
  readonly plan: Plan;
  readonly conclusion: Conclusion;
  /** Whether some calls went unrecorded, as there were too many. */
  readonly cut: boolean;
  /** Present if no test is likely to kill the mutation. It says why. */
  readonly equivalence?: string | undefined;
}

/** The mutations that can share the recordings of the original. */
interface Group {
  readonly members: { readonly judged: MutationState; readonly plan: Plan }[];
  readonly tests: readonly TestIndex[];
  /** The ways to try, from the cheapest. */
  readonly placements: readonly Placement[];
}

/** Runs one suite's tests with and without the mutations of one subject, and compares the subject's calls. */
export class Examiner {
  /** The suite's tests are numbered from `offset` in the run. */
  constructor(
    private readonly context: RunContext,
    private readonly offset: number,
    private readonly subject: Subject,
    private readonly planner: Planner,
    private readonly detail: Detail,
  ) {}

  /** The result lacks the mutations that cannot be recorded, or that cost too much for a sample. */
  async examine(job: Job, all: readonly MutationState[]): Promise<Map<MutationState, Examination>> {
    const recorder = new CallRecorder(this.context, job, this.subject, this.planner.inserter, this.detail);
    const found = new Map<MutationState, Examination>();
    for (const group of this.groupsOf(all)) {
      const comparisons = await this.compare(recorder, group);
      group.members.forEach(({ judged, plan }, at) => {
        const comparison = comparisons?.[at];
        if (!comparison) return;
        const conclusion = this.conclude(judged.verdict, comparison, plan);
        const equivalence = equivalenceOf(this.subject, plan, conclusion);
        found.set(judged, { plan, conclusion, cut: isCut(comparison), equivalence });
      });
    }
    return found;
  }

  private conclude(verdict: Verdict, comparison: Comparison, plan: Plan): Conclusion {
    if (verdict.status === "uncovered") return { is: "unreached", calls: [...comparison.before.calls.values()] };
    return verdict.status === "killed" ? concludeKilled(comparison, plan) : concludeAlive(comparison, plan);
  }

  private groupsOf(all: readonly MutationState[]): Group[] {
    const groups = new Map<string, Group>();
    for (const judged of all) {
      const reach = this.planner.selection.reachOf(judged.mutation);
      const placements = this.placementsFor(judged, reach);
      if (placements.length === 0) continue;
      const plan = planFor(this.subject, judged.mutation);
      const { frame } = plan.original;
      if (!frame && judged.verdict.status !== "killed") continue;
      const tests = this.testsFor(judged.verdict, reach);
      const key = JSON.stringify([plan.excerpt.shift, frame?.loc!.expression!.start, placements, tests]);
      if (!groups.has(key)) groups.set(key, { members: [], tests, placements });
      groups.get(key)!.members.push({ judged, plan });
    }
    return [...groups.values()];
  }

  private placementsFor({ mutation, verdict }: MutationState, reach: Reach): readonly Placement[] {
    const { survey } = this.context.planning;
    const { kind, file } = this.subject;
    if (kind === "template" || (verdict.status === "uncovered" && kind !== "method")) return [];
    const { inserter } = this.planner;
    // A verifying double may have seen the new signature as the tests loaded, which is ahead of a swap.
    const needsLoad = verdict.status === "killed" && mutation.changesSignature;
    if (this.detail === "full") return inserter.insertions(reach.atBoot).filter((it) => !(needsLoad && swaps(it)));

    // If the boot runs the change too, a swap misses those calls. A sample makes do with those of the tests.
    const [cheapest, use] = [inserter.insertions(false)[0]!, survey.coverage.fileUse(file.source.path)];
    const mayBoot = kind === "method" && survey.inventory.files.length <= QUICK_BOOT_FILES;
    if (reach.tests.length === 0 || survey.isSlow || use.childLoads || (boots(cheapest) && !mayBoot)) return [];
    const batches = cheapest === "swap" && !reach.keepsState && !use.read && !use.loadsInTests;
    return batches ? ["batch", cheapest] : [cheapest];
  }

  private testsFor(verdict: Verdict, reach: Reach): readonly TestIndex[] {
    if (verdict.status === "killed") return verdict.by === null ? [] : [verdict.by - this.offset];
    if (verdict.status === "uncovered") return this.planner.selection.reaching;
    if (this.detail === "full") return reach.tests;
    return this.planner.testsToObserve(reach);
  }

  /** Tests that pass elsewhere may fail under one placement, as in a batch if they cannot run twice. The next is tried. */
  private async compare(recorder: CallRecorder, group: Group): Promise<Comparison[] | undefined> {
    for (const [at, placement] of group.placements.entries()) {
      const isLastResort = this.detail === "full" && at === group.placements.length - 1;
      const comparisons = await this.compareUnder(recorder, group, placement, isLastResort);
      if (comparisons) return comparisons;
    }
    return undefined;
  }

  private async compareUnder(
    recorder: CallRecorder,
    { members, tests }: Group,
    placement: Placement,
    isLastResort: boolean,
  ): Promise<Comparison[] | undefined> {
    const { excerpt } = members[0]!.plan;
    const original = { excerpt, targets: members.map(({ plan }) => plan.original), changesSignature: false };
    const before = await recorder.record(original, tests, placement);
    if (before.is !== "passed" && !isLastResort) return undefined;
    const outcomes: Outcome[] = [];
    for (const { plan, judged } of members) {
      const { mutation, verdict } = judged;
      const mutated = { excerpt, targets: [plan.mutated], changesSignature: mutation.changesSignature };
      const outcome = verdict.status === "uncovered" ? before : await recorder.record(mutated, tests, placement);
      if (outcome.is !== "passed" && placement === "batch") return undefined;
      outcomes.push(outcome);
    }
    const comparisonsWith = (again: Outcome): Comparison[] =>
      outcomes.map((outcome, site) => ({
        before: recordingOf(before.notes, site, this.offset),
        after: recordingOf(outcome.notes, outcome === before ? site : 0, this.offset),
        again: recordingOf(again.notes, site, this.offset),
        outcome,
      }));
    // The second run of the original can only take a difference back, so it is not needed if there is none.
    const first = comparisonsWith(before);
    if (!first.some((comparison, at) => showsDifference(concludeAlive(comparison, members[at]!.plan)))) return first;
    const again = await recorder.record(original, tests, placement);
    return again.is === "passed" || isLastResort ? comparisonsWith(again) : undefined;
  }
}

function showsDifference(conclusion: Conclusion): boolean {
  return conclusion.is === "same" ? conclusion.departures.length > 0 : conclusion.is !== "unreached";
}
