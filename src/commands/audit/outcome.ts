import type { Ending } from "../../engine/workers/protocol.js";

/** The notes that the Ruby in integrations/plain/ sends. */
export type PlainNote =
  | readonly ["test", id: string, passed: boolean]
  | readonly ["done", sound: boolean, shareOfTimeInTests: number, peakMb: number]
  | readonly ["loaded", files: readonly string[]];

export type PlainResult =
  | { readonly status: "alive" }
  /** `by` is null if the failure lies outside any test. */
  | { readonly status: "killed"; readonly by: string | null }
  | { readonly status: "timeout" }
  | { readonly status: "crashed"; readonly cause: string };

export function plainNote<Kind extends PlainNote[0]>(
  notes: readonly PlainNote[],
  kind: Kind,
): (PlainNote & { 0: Kind }) | undefined {
  return notes.find((note) => note[0] === kind) as (PlainNote & { 0: Kind }) | undefined;
}

export function failedTests(notes: readonly PlainNote[]): string[] {
  return notes.flatMap((note) => (note[0] === "test" && !note[2] ? [note[1]] : []));
}

/** Alive only if the runner came to its end, and no test failed but those `tolerated`. */
export function resultOf(
  notes: readonly PlainNote[],
  ending: Ending | null,
  tolerated: readonly string[],
): PlainResult {
  const by = failedTests(notes).find((id) => !tolerated.includes(id));
  if (by !== undefined) return { status: "killed", by };
  const done = plainNote(notes, "done");
  if (done) return done[1] ? { status: "alive" } : { status: "killed", by: null };
  if (!ending) return { status: "crashed", cause: "it took its parent process down" };
  if (ending.ending === "timeout") return { status: "timeout" };
  return { status: "crashed", cause: ending.ending === "died" ? ending.cause : "it went past the memory limit" };
}

/** `killed by BookTest#test_size` */
export function describeResult(result: PlainResult): string {
  if (result.status === "killed") return result.by ? `killed by ${result.by}` : "killed outside any test";
  return result.status === "crashed" ? `crashed: ${result.cause}` : result.status;
}
