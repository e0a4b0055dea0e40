import { shuffled } from "../engine/sample.js";
import { isFinding, isKill } from "../engine/status.js";
import type { Estimate, Facts, Report, Tally } from "./document.js";
import { scoreOf } from "./tally.js";
import { count, percent } from "./words.js";

const CONFIDENCE = 95;
/** A normal distribution holds 95% of its values within this many standard deviations of its mean. */
const Z = 1.959964;

/** Whether the user asked for only some of the mutations to be judged. Older reports have neither setting. */
export function asksForSample({ sample, timeBudget }: Facts["settings"]): boolean {
  return typeof sample === "number" || typeof timeBudget === "number";
}

/**
 * What a sample says of the whole run's score. Shards get differently far in one time budget, and a slow mutation can
 * be left while a later one is done. To count those later ones would favour the quick, so we count only up to the first
 * pending mutation of the random order.
 */
export function estimateOf({ settings, subjects, stopped, shard }: Facts, { statuses }: Tally): Estimate | undefined {
  if (!asksForSample(settings) || settings.dryRun || stopped || shard || statuses.pending === 0) return undefined;
  const scored = subjects.flatMap((subject) =>
    subject.mutations
      .filter(({ status }) => status === "pending" || isKill(status) || isFinding(status))
      .map((mutation) => ({ subject, mutation })),
  );
  const order = shuffled(scored, settings.seed, (placed) => placed).map(({ mutation }) => mutation.status);
  const sampled = order.indexOf("pending");
  if (sampled === 0) return undefined;
  const killed = order.slice(0, sampled).filter(isKill).length;
  const score = scoreOf(killed, sampled - killed)!;
  return { sampled, of: order.length, score, ...wilsonInterval(killed, sampled), confidence: CONFIDENCE };
}

/** Wilson's score interval, in percent and rounded outwards. Unlike the usual "± error", it holds near 100% too. */
export function wilsonInterval(killed: number, sampled: number): { low: number; high: number } {
  const middle = (killed + Z ** 2 / 2) / (sampled + Z ** 2);
  const half = (Z * Math.sqrt((killed * (sampled - killed)) / sampled + Z ** 2 / 4)) / (sampled + Z ** 2);
  return {
    low: Math.max(0, Math.floor((middle - half) * 10_000) / 100),
    high: Math.min(100, Math.ceil((middle + half) * 10_000) / 100),
  };
}

/** `85.31% to 92.35%` */
export function intervalOf({ low, high }: Estimate): string {
  return `${percent(low)} to ${percent(high)}`;
}

/** Says that a run judged only a sample, and what follows from it. Null for any other run. */
export function sampleSentence({ summary, settings, stopped }: Report): string | null {
  const { estimate, killed, alive, statuses } = summary;
  if (!asksForSample(settings) || settings.dryRun || stopped || statuses.pending === 0) return null;
  const judged = `This run judged ${killed + alive} of ${count(killed + alive + statuses.pending, "mutation")}.`;
  if (!estimate) return judged;
  return `${judged} With ${estimate.confidence}% confidence, the score of all is from ${intervalOf(estimate)}.`;
}
