import { z } from "zod";
import { RunError } from "../../support/errors.js";
import { LEVELS } from "../../engine/workers/sandbox/level.js";
import type { TestIndex, Verdict } from "../../engine/status.js";

// All that passes through Redis. It is identifiers, digests and verdicts: nothing in it is ever run.

const digests = z.record(z.string(), z.string());
const index = z.int().nonnegative();
const test = index.nullable();

/** What the coordinator announces. */
export const Manifest = z.object({
  identity: z.object({
    changeling: z.string(),
    build: z.string().optional(),
    ruby: z.string(),
    config: digests,
    sources: digests,
  }),
  selection: z.object({
    expressions: z.array(z.string()),
    ignoreSubjects: z.array(z.string()),
    since: z.string().nullable(),
  }),
});
export type Manifest = z.infer<typeof Manifest>;

/** The files that hold the subjects of a run with `--since`. */
export const Files = z.array(z.string());

/** The tests, as the first worker found them. */
export const Suite = z.object({
  seed: z.number().nullable(),
  tests: z.array(z.object({ id: z.string(), description: z.string(), location: z.string() })),
});
export type Suite = z.infer<typeof Suite>;

/** A worker's sign of life. `jobs` has the name of the mutation that each is on. `left` is why it gave up. */
export const Presence = z.object({ beat: index, jobs: z.array(z.string().nullable()), left: z.string().optional() });
export type Presence = z.infer<typeof Presence>;

/** The names of some mutations, as one job of BullMQ. */
export const Batch = z.array(z.string());

const SentVerdict = z.discriminatedUnion("status", [
  z.object({ status: z.literal("killed"), by: test }),
  z.object({ status: z.literal("timeout"), limitMs: z.number(), test }),
  z.object({ status: z.literal("crashed"), cause: z.string(), test }),
  z.object({ status: z.literal("alive"), tests: index, confirmed: z.boolean() }),
  z.object({ status: z.enum(["equivalent", "ignored", "unjudged"]), reason: z.string() }),
  z.object({ status: z.literal("uncovered") }),
  z.object({ status: z.literal("pending") }),
]);
export type SentVerdict = z.infer<typeof SentVerdict>;

/** A worker's news. A test goes by its place among the sorted IDs, and a list of tests by its place in `lists`. */
export const Results = z.object({
  worker: z.string(),
  lists: z.array(z.array(index)),
  /** `pending` says that the worker has come to doubt its verdict, and will send another. */
  verdicts: z.array(z.tuple([z.string(), SentVerdict, z.number(), z.boolean()])),
  /** Each goes by the name of one of its mutations. */
  subjects: z.array(z.tuple([z.string(), index, z.object({ test, output: z.string() }).nullable()])),
  unreliable: z.array(z.object({ test: index, kind: z.enum(["flaky", "order", "parallel"]) })),
  sandbox: z.enum(LEVELS).nullish(),
  notices: z.array(z.string()),
  timings: z.record(z.string(), z.number()),
});
export type Results = z.infer<typeof Results>;

export function decode<T>(schema: z.ZodType<T>, data: unknown): T {
  try {
    return schema.parse(typeof data === "string" ? JSON.parse(data) : data);
  } catch {
    throw new RunError(
      "The queue holds data of this run that this version of Changeling did not write. Use another --run-id.",
    );
  }
}

/** Machines may order their tests differently, but sort them alike. */
export function sortedById(tests: readonly Suite["tests"][number][]): TestIndex[] {
  return tests
    .map((_, test) => test)
    .sort((a, b) => Number(tests[a]!.id > tests[b]!.id) - Number(tests[a]!.id < tests[b]!.id));
}

type WithList<List> = Exclude<Verdict, { status: "alive" }> | { status: "alive"; tests: List; confirmed: boolean };

/** The verdict with its tests numbered another way. */
export function renumbered<From, To>(
  verdict: WithList<From>,
  one: (test: TestIndex) => TestIndex,
  list: (tests: From) => To,
): WithList<To> {
  if (verdict.status === "alive") return { ...verdict, tests: list(verdict.tests) };
  if (verdict.status === "killed") return { ...verdict, by: verdict.by === null ? null : one(verdict.by) };
  return "test" in verdict && verdict.test !== null ? { ...verdict, test: one(verdict.test) } : verdict;
}
