import { createHash } from "node:crypto";
import { DEFAULT_SEED } from "../../engine/workers/set-up.js";
import type { MutationState, RunState } from "../../engine/state.js";

/** Keeps at most `size` mutations to audit, drawn by the seed. Ignored ones have no verdict to check. */
export function sampleOf(state: RunState, size = Infinity): RunState {
  const seed = state.config.seed ?? DEFAULT_SEED;
  const sortKey = ({ mutation }: MutationState): string =>
    createHash("sha1").update(`${seed} ${mutation.id}`).digest("hex");
  const candidates = state.subjects
    .flatMap(({ mutations }) => mutations)
    .filter(({ verdict }) => verdict.status !== "ignored");
  const ranked = candidates
    .map((candidate) => ({ candidate, sortKey: sortKey(candidate) }))
    .sort((a, b) => (a.sortKey < b.sortKey ? -1 : 1));
  const drawn = new Set(ranked.slice(0, size).map(({ candidate }) => candidate));
  const subjects = state.subjects
    .map((subject) => ({ ...subject, mutations: subject.mutations.filter((mutation) => drawn.has(mutation)) }))
    .filter(({ mutations }) => mutations.length > 0);
  return { ...state, subjects };
}
