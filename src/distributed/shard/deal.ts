import type { SubjectState } from "../../engine/state.js";

/** The seconds that mutations took in an earlier run, by their subject's expression and their hash. */
export type Times = ReadonlyMap<string, ReadonlyMap<string, number>>;

/**
 * A shard runs the neutral of each subject that it has a part of, so subjects should stay whole. But slow mutations
 * come in clusters, so each shard should get many pieces from all over the project. This many is enough for that.
 */
const PIECES_PER_SHARD = 150;

/** Mutations of one subject that go to the same shard. */
interface Piece {
  /** `owners` is the subject's row in the result of `deal`, and `places` are this piece's indexes in that row. */
  readonly owners: number[];
  readonly places: number[];
  weight: number;
}

/**
 * Assigns each mutation of each subject to a shard, numbered from 0. Weights are whole numbers, so that every machine
 * gets the same sums.
 */
export function deal(subjects: readonly SubjectState[], shards: number, times?: Times): number[][] {
  const weights = weightsOf(subjects, times);
  const largest = sum(weights.map(sum)) / (shards * PIECES_PER_SHARD);
  const owners = weights.map((row) => row.map(() => 0));
  const pieces = weights.flatMap((row, subject) => cut(row, largest, owners[subject]!));
  const loads = new Array<number>(shards).fill(0);
  for (const piece of pieces.sort((a, b) => b.weight - a.weight)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest]! += piece.weight;
    for (const place of piece.places) piece.owners[place] = lightest;
  }
  return owners;
}

/** Neighbouring mutations tend to take the same time, so they go to different pieces. */
function cut(weights: readonly number[], largest: number, owners: number[]): Piece[] {
  const length = Math.max(1, Math.min(weights.length, Math.ceil(sum(weights) / (largest || 1))));
  const pieces = Array.from({ length }, (): Piece => ({ owners, places: [], weight: 0 }));
  weights.forEach((weight, place) => {
    const piece = pieces[place % length]!;
    piece.places.push(place);
    piece.weight += weight;
  });
  return pieces;
}

/** The expected milliseconds of each mutation. A new one gets the mean of its subject, or else of all mutations. */
function weightsOf(subjects: readonly SubjectState[], times: Times = new Map()): number[][] {
  const toMs = (seconds: number): number => Math.max(1, Math.round(seconds * 1000));
  const mean = (seconds: number[]): number | undefined =>
    seconds.length > 0 ? Math.round(sum(seconds.map(toMs)) / seconds.length) : undefined;
  const overall = mean([...times.values()].flatMap((known) => [...known.values()])) ?? 1;
  return subjects.map(({ subject, mutations }) => {
    const known = times.get(subject.expression);
    const usual = mean([...(known?.values() ?? [])]) ?? overall;
    return mutations.map(({ mutation: { settled, hash } }) =>
      settled ? 0 : known?.has(hash) ? toMs(known.get(hash)!) : usual,
    );
  });
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
