import type { TestIndex } from "../status.js";
import type { Hits } from "./pass.js";
import type { FileProbes, Probe } from "./probes.js";
import type { Survey } from "./survey.js";

/**
 * A test can pass in a batch and still have met state that an earlier run left, such as a setting or a memo. It then
 * tends to run other code than in the survey, or to run it more or less often.
 */
export class UsualHits {
  /** A file that the tests load has no probes after the survey. */
  private readonly absent: ReadonlySet<Probe>;
  private readonly usual = new Map<TestIndex, Map<Probe, number>>();

  constructor(
    private readonly survey: Survey,
    probes: ReadonlyMap<string, FileProbes>,
  ) {
    const late = [...probes].filter(([path]) => !survey.coverage.fileUse(path).keepsProbes);
    this.absent = new Set(late.flatMap(([, file]) => file.all));
  }

  /** Whether the test has hit the same probes as in the survey, as often. Those that vary there are left out. */
  match(test: TestIndex, hits: Hits): boolean {
    if (!this.usual.has(test)) this.usual.set(test, this.steady(this.survey.forward.hits.get(test)));
    const [usual, now] = [this.usual.get(test)!, this.steady(hits)];
    return usual.size === now.size && [...usual].every(([probe, count]) => now.get(probe) === count);
  }

  private steady(hits: Hits | undefined): Map<Probe, number> {
    const steady = new Map<Probe, number>();
    hits?.probes.forEach((probe, place) => {
      if (!this.absent.has(probe) && !this.survey.coverage.varies(probe)) steady.set(probe, hits.counts[place]!);
    });
    return steady;
  }
}
