import type { Mutation } from "../../mutations/mutation.js";
import type { Span } from "../../ruby/source-map.js";
import { is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { Place, Probe } from "../survey/probes.js";
import type { FileUse } from "../survey/coverage.js";
import type { TestIndex } from "../status.js";
import type { Court } from "./context.js";
import { writesSharedState } from "./shared-state.js";

/** What is known of who could notice one mutation. */
export interface Exposure {
  /** The probe ahead of the change, if one is nearer than the subject's. */
  readonly probe: Probe | undefined;
  /** The selected tests that reach the change. */
  readonly tests: readonly TestIndex[];
  /** Those, or all the selected ones if descriptions select them. */
  readonly mustPass: readonly TestIndex[];
  /** Whether the change runs at all, if only at load. */
  readonly runs: boolean;
  /** Whether the boot could have run the change, or made a block that holds it. A swap would come too late. */
  readonly atBoot: boolean;
  /** Whether tests that were not seen to reach the change could notice it all the same. */
  readonly leaks: boolean;
  readonly heard: FileUse["heard"];
}

/** A suite this short costs less to run than to reason about. */
const SHORT_SUITE_SECONDS = 0.1;

/** The tests of one subject. */
export class Selection {
  /** The tests that a verdict speaks of. Absent if that is the whole suite. */
  readonly universe: readonly TestIndex[] | undefined;
  /** The tests of the universe that reach the subject. */
  readonly reaching: readonly TestIndex[];
  /** The tests to list for the subject. */
  readonly selected: readonly TestIndex[];
  private readonly site: Probe;
  private readonly probes: readonly Probe[];
  /** No probe tells when the subject's code runs. */
  private readonly blind: boolean;
  private readonly sharesState: boolean;
  private readonly locate: (span: Span) => Place | undefined;

  constructor(
    private readonly court: Court,
    subject: Subject,
    private readonly use: FileUse,
  ) {
    const { config, survey, descriptions } = court;
    const fileProbes = court.probes.get(subject.file.source.path)!;
    const { site, inside } = fileProbes.of(subject);
    const method = is(subject.node, "def", "defs");
    const everyTest = (): TestIndex[] => survey.inventory.tests.map((_, test) => test);
    this.site = site;
    this.probes = method ? inside : [site, ...inside];
    this.blind = !survey.probed || (this.probes.length === 0 && (use.loads || use.read));
    this.sharesState = writesSharedState(subject);
    this.locate = fileProbes.locator(subject);
    this.universe = config.select === "description" ? descriptions.select(subject) : undefined;
    this.reaching = this.within(this.blind ? everyTest() : survey.coverage.testsAt(this.probes));
    this.selected = this.universe ?? (config.select === "all" ? everyTest() : this.reaching);
  }

  exposureOf(mutation: Mutation): Exposure {
    const { config, survey, reliability } = this.court;
    const { coverage } = survey;
    const { probe, outsideBlocks } = (!this.blind && this.locate(mutation.reach)) || {};
    const probes = probe === undefined ? this.probes : [probe];
    const tests = probe === undefined ? this.reaching : this.within(coverage.testsAt(probes));
    const runs = this.blind || probes.some((each) => coverage.ran(each));
    const seenOtherwise = this.use.read || survey.partial || (mutation.changesSignature && coverage.ran(this.site));
    const spreads = (): boolean =>
      this.blind ||
      this.sharesState ||
      survey.forward.end!.seconds < SHORT_SUITE_SECONDS ||
      probes.some((each) => coverage.ran(each) && (each === this.site || coverage.leaks(each))) ||
      tests.some((test) => reliability.kindOf(test) === "order");
    // A thread of the boot may be in the midst of the method.
    const whole = outsideBlocks === undefined || mutation.changesSignature || survey.inventory.threads > 0;
    const always = config.select !== "coverage" || config.confirm === "all";
    return {
      probe,
      tests,
      mustPass: this.universe ?? tests,
      runs,
      atBoot: (whole ? this.probes : [outsideBlocks]).some((each) => coverage.ranAtBoot(each)),
      leaks: always || seenOtherwise || (runs && spreads()),
      heard: this.use.heard,
    };
  }

  private within(tests: readonly TestIndex[]): readonly TestIndex[] {
    const universe = this.universe && new Set(this.universe);
    return universe ? tests.filter((test) => universe.has(test)) : tests;
  }
}
