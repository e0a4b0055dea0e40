import type { Mutation } from "../../mutations/mutation.js";
import type { Subject } from "../../subjects/subject.js";
import { nodesIn } from "../since/code.js";
import type { TestIndex } from "../status.js";
import type { Survey } from "../survey/survey.js";
import { callersOf, type Callers } from "./callers.js";
import { effectOf, writersChanged, type Effect, type Reached } from "./effect.js";
import { joinNames, mentions, namesIn, stemOf, wordsIn } from "./names.js";
import type { TestId } from "./parts.js";
import type { Project } from "./project.js";
import { reachedIn, type Version } from "./version.js";

/** The tests that may run differently with one mutation than they did when it was judged. */
export type Doubted = ReadonlySet<TestIndex> | "all";

/** The changes between the version of some stored verdicts and this run's. */
export class Changes {
  /** The place that each test had in the order of the earlier version. */
  readonly placesThen: ReadonlyMap<TestId, number>;
  /** Whether every test has the code and the place that it had. */
  readonly sameTests: boolean;
  readonly writersChanged: boolean;
  /** Whether a list of the methods that a mutation ran then is still complete. It is not if more have probes now. */
  readonly keepsHits: boolean;
  private readonly allCounted: boolean;
  private callers: Callers | null | undefined;

  /** Returns null if the changes could affect any verdict. */
  static between(then: Version, now: Version, project: Project, survey: Survey): Changes | null {
    const reached = reachedIn(then, now, project, survey);
    const effect = then.lazy === now.lazy ? effectOf(then, project, reached) : null;
    const isBlind = !survey.probed || survey.partial;
    return effect && !(isBlind && effect.files.length > 0)
      ? new Changes(then, now, project, survey, effect, reached)
      : null;
  }

  private constructor(
    readonly then: Version,
    now: Version,
    private readonly project: Project,
    private readonly survey: Survey,
    private readonly effect: Effect,
    private readonly reached: Reached,
  ) {
    this.placesThen = new Map(then.tests.map((id, place) => [id, place]));
    this.sameTests = then.tests.join() === now.tests.join();
    // This run's survey cannot say which tests ran a method that is gone. They now run another set of methods.
    for (const [test, id] of effect.removed.length > 0 ? now.tests.entries() : []) {
      if (then.reached[this.placesThen.get(id) ?? -1] !== now.reached[test]) effect.touched.add(test);
    }
    this.writersChanged = writersChanged(then, project, effect);
    const counted = new Set([...then.counted, ...effect.added.map(({ key }) => key)]);
    this.keepsHits = now.counted.every((key) => counted.has(key));
    this.allCounted = effect.methods.every(({ key }) => counted.has(key));
  }

  /** `hit` has the keys of the methods that ran with the mutation, if its forks had probes. */
  doubtedFor(subject: Subject, mutation: Mutation, hit: string | undefined, isKill: boolean): Doubted {
    const { methods, touched, added, removed } = this.effect;
    if (methods.length === 0) return touched;
    const key = this.project.outlineOf(subject)?.key;
    // A mutation can add a call of its own, as when it turns `map` into `each`.
    const ownNames = joinNames(mutation.edits.flatMap(({ bytes }) => wordsIn(bytes.toString()).map(stemOf)));
    const renamed = [...added, ...removed].map(({ stem }) => stem);
    if (methods.some((method) => method.key === key) || mentions(ownNames, renamed)) return "all";

    if (hit !== undefined && this.allCounted) {
      if (!methods.some((method) => hit.includes(method.key))) return touched;
      // For a survivor, it may be only the touched tests that ran the method. The names tell whether others could have.
      if (isKill) return "all";
    }
    if (this.callers === undefined)
      this.callers = callersOf(this.effect, this.project, this.reached, this.survey.coverage);
    const names = this.project.outlineOf(subject)?.names ?? namesIn(nodesIn(subject.node));
    return !this.callers || mentions(names + ownNames, this.callers.stems) ? "all" : this.callers.tests;
  }
}
