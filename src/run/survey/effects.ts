import { dirname } from "node:path";
import type { KnownTest } from "../agent/protocol.js";
import type { TestIndex } from "../verdict.js";
import type { Pass, Use } from "./pass.js";

const CHANGES = new Set<Use["kind"]>(["create", "write", "remove", "listen"]);

/** What the unmutated project does to files and ports. */
export class Effects {
  /** Every path that it changes. */
  readonly touched = new Set<string>();
  /** The paths and ports that it changes each time, by the same name. Two jobs would clash over them. */
  readonly fixed: Set<string>;
  /** The folders in which it makes files with ever new names. */
  readonly nurseries = new Set<string>();
  /** The tests that use something fixed, and each such test's own list. */
  readonly writers = new Map<TestIndex, Set<string>>();
  /** Whether every fork uses something fixed, in a hook around the suite. */
  readonly everyForkWrites: boolean;
  readonly bootWrites: boolean;

  constructor(boot: Pass, passes: readonly Pass[], tests: readonly KnownTest[]) {
    const changed = passes.map((pass) => new Set(pass.uses.filter(changes).map((use) => use.path)));
    this.fixed = new Set([...changed[0]!].filter((path) => changed.every((paths) => paths.has(path))));
    this.bootWrites = boot.uses.some(changes);
    for (const use of [boot, ...passes].flatMap((pass) => pass.uses)) {
      if (changes(use) || use.kind === "append") this.touched.add(use.path);
      if (use.kind === "create" && !this.fixed.has(use.path)) this.nurseries.add(dirname(use.path));
    }
    const clashing = passes.flatMap((pass) => pass.uses).filter((use) => this.fixed.has(use.path));
    this.everyForkWrites = clashing.some((use) => use.tests.length === 0);
    for (const use of clashing) {
      for (const test of usersOf(use, tests))
        this.writers.set(test, (this.writers.get(test) ?? new Set()).add(use.path));
    }
  }
}

function changes(use: Use): boolean {
  return CHANGES.has(use.kind);
}

/** What happens between two tests is a context hook's doing, and could serve any test of their files. */
function usersOf(use: Use, tests: readonly KnownTest[]): readonly TestIndex[] {
  if (use.tests.length < 2) return use.tests;
  const files = new Set(use.tests.map((test) => tests[test]!.file));
  return tests.flatMap((test, index) => (files.has(test.file) ? [index] : []));
}
