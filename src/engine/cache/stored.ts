import type { Test } from "../state.js";
import type { TestIndex, Verdict } from "../status.js";

/** A verdict that names its tests by id, as their indices change from run to run. */
export type StoredVerdict =
  | { readonly status: "killed"; readonly by: string | null }
  | { readonly status: "timeout"; readonly limitMs: number; readonly test: string | null }
  | { readonly status: "crashed"; readonly cause: string; readonly test: string | null }
  /** `tests` is a digest of those that passed. */
  | { readonly status: "alive"; readonly tests: string; readonly confirmed: boolean };

export class TestIds {
  private readonly indices: ReadonlyMap<string, TestIndex>;

  constructor(private readonly tests: readonly Test[]) {
    this.indices = new Map(tests.map((test, index) => [test.id, index]));
  }

  idOf(test: TestIndex | null): string | null {
    return test === null ? null : this.tests[test]!.id;
  }

  /** Undefined if there is no such test any more. */
  indexOf(id: string | null): TestIndex | null | undefined {
    return id === null ? null : this.indices.get(id);
  }

  storeKill(verdict: Verdict): StoredVerdict | undefined {
    if (verdict.status === "killed") return { ...verdict, by: this.idOf(verdict.by) };
    if (verdict.status !== "timeout" && verdict.status !== "crashed") return undefined;
    return { ...verdict, test: this.idOf(verdict.test) };
  }

  restoreKill(stored: Exclude<StoredVerdict, { status: "alive" }>): Verdict | undefined {
    const test = this.indexOf(stored.status === "killed" ? stored.by : stored.test);
    if (test === undefined) return undefined;
    return stored.status === "killed" ? { ...stored, by: test } : { ...stored, test };
  }
}
