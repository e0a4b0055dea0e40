import type { Estimate, Facts, Gate, Tally } from "./document.js";
import { asksForSample } from "./estimate.js";
import { isOnlyFailing } from "./neutrals.js";
import { tally } from "./tally.js";
import { count, percent } from "./words.js";

export function gateOf(facts: Facts, whole: Tally, estimate?: Estimate): Gate {
  const { settings, stopped, subjects } = facts;
  const unrun = count(whole.statuses.pending, "mutation");
  if (stopped === "interrupt") return { outcome: "interrupted", reasons: [`Interrupted, with ${unrun} not run.`] };
  if (settings.dryRun) return { outcome: "passed", reasons: [] };

  const untrustworthy = untrustworthyReasons(facts, whole);
  if (untrustworthy.length > 0) return { outcome: "untrustworthy", reasons: untrustworthy };
  // After `--fail-fast`, the score covers only some mutations, so it cannot pass the gate.
  if (stopped) return { outcome: "failed", reasons: [`Stopped at the first finding, with ${unrun} not run.`] };
  const incomplete = whole.statuses.pending > 0 && whyIncomplete(facts, unrun, estimate);
  if (incomplete) return { outcome: "untrustworthy", reasons: [incomplete] };

  // A shard's score says nothing of the whole run, so the minimum scores are left for `merge` to apply.
  const shortfall: typeof shortfallOf = facts.shard ? () => [] : shortfallOf;
  const reasons = [
    ...Object.entries(settings.thresholds).flatMap(([expression, lowest]) => {
      const covered = tally(subjects.filter(({ thresholds }) => thresholds?.includes(expression)));
      return shortfall(covered, lowest, `The score of ${expression}`);
    }),
    ...(settings.minScore === null
      ? newFindings(tally(subjects.filter(({ thresholds }) => !thresholds)), whole)
      : estimate
        ? shortfall({ ...whole, score: estimate.score }, settings.minScore, "The estimated score")
        : shortfall(whole, settings.minScore, "The score")),
  ];
  return { outcome: reasons.length > 0 ? "failed" : "passed", reasons };
}

/** A run may leave mutations pending only if the user asked for a sample, and it must then have judged one. */
function whyIncomplete({ settings, shard }: Facts, unrun: string, estimate: Estimate | undefined): string | null {
  if (!asksForSample(settings))
    return `The run ended with ${unrun} not run, and no sample was asked for. Run it again.`;
  // One shard may hold none of the sample. `merge` decides whether all of them judged enough.
  if (estimate || shard) return null;
  return settings.timeBudget
    ? `The time budget of ${settings.timeBudget} s ran out before a sample was judged. Raise --time-budget.`
    : "No mutation of the sample counts towards the score. Raise --sample.";
}

function untrustworthyReasons({ subjects, settings }: Facts, { statuses }: Tally): string[] {
  const reached = subjects.filter(({ neutralFailure }) => neutralFailure?.leftOut).length;
  const unreached = subjects.reduce((sum, { mutations }) => sum + mutations.filter(isOnlyFailing).length, 0);
  const [neutrals, others] = [
    subjects.filter(({ neutralFailure }) => neutralFailure && !neutralFailure.leftOut).length,
    statuses.unjudged - unreached,
  ];
  const unjudged = (number: number): string => `${count(number, "mutation is", "mutations are")} unjudged`;
  const remedy = "Mend the cause that the report shows, or leave the subjects out with --ignore-subject.";
  const reasons = [
    neutrals > 0
      ? `${count(neutrals, "neutral")} failed, and ${unjudged(others)}. A neutral is the unchanged code, loaded as a mutation is, so its tests should pass. ${remedy}`
      : others > 0 && `${unjudged(others)}. ${remedy}`,
    reached + unreached > 0 &&
      !settings.allowFailingTests &&
      "Tests that fail with no mutation were left out" +
        (unreached > 0
          ? `, and ${unjudged(unreached)} as no other test reaches ${unreached > 1 ? "them" : "it"}.`
          : ".") +
        " Mend those tests, or pass --allow-failing-tests to go by the others.",
  ];
  return reasons.filter((reason) => reason !== false);
}

/** Known findings lower a score like any other, but never fail the gate on their own. */
function shortfallOf({ score, alive, known }: Tally, lowest: number, what: string): string[] {
  if (score === null || score >= lowest || alive === known) return [];
  return [`${what} is ${percent(score)}, below ${lowest}%.`];
}

function newFindings({ alive, known }: Tally, whole: Tally): string[] {
  if (alive === known) return [];
  const where = alive === whole.alive ? "" : " in subjects that have no threshold";
  return [`${count(alive - known, whole.known > 0 ? "new finding" : "finding")}${where}.`];
}
