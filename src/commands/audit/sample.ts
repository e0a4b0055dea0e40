import { createHash } from "node:crypto";
import { DEFAULT_SEED } from "../../engine/workers/set-up.js";
import type { MutationState, RunState } from "../../engine/state.js";

/** The state with only the mutations to audit: at most `size`, drawn by the seed. An ignored one claims nothing. */
export function sampleOf(state: RunState, size = Infinity): RunState {
  const seed = state.config.seed ?? DEFAULT_SEED;
  const lot = ({ mutation }: MutationState): string =>
    createHash("sha1").update(`${seed} ${mutation.id}`).digest("hex");
  const claims = state.subjects
    .flatMap(({ mutations }) => mutations)
    .filter(({ verdict }) => verdict.status !== "ignored");
  const ranked = claims.map((claim) => ({ claim, lot: lot(claim) })).sort((a, b) => (a.lot < b.lot ? -1 : 1));
  const drawn = new Set(ranked.slice(0, size).map(({ claim }) => claim));
  const subjects = state.subjects
    .map((subject) => ({ ...subject, mutations: subject.mutations.filter((mutation) => drawn.has(mutation)) }))
    .filter(({ mutations }) => mutations.length > 0);
  return { ...state, subjects };
}
