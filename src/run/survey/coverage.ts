import type { WarningLevel } from "../../mutations/compiler.js";
import type { Probe } from "../probes/probes.js";
import type { TestIndex } from "../verdict.js";
import type { Pass, Use } from "./pass.js";

/** How a source file comes to run. */
export interface FileUse {
  readonly loadsAtBoot: boolean;
  readonly loadsInTests: boolean;
  readonly childLoadsAtBoot: boolean;
  readonly childLoads: boolean;
  /** Whether anything reads its text: for an `eval`, as a main script, or to check its style. */
  readonly read: boolean;
  readonly readers: readonly TestIndex[];
  /** The warnings that a test could notice, of those that Ruby gives as it compiles the file. */
  readonly heard: WarningLevel | null;
}

/** Which tests reach which code, and where that cannot be relied on. */
export class Coverage {
  private readonly uses = { boot: new Map<string, Use[]>(), tests: new Map<string, Use[]>() };

  /** `reversed` ran the tests from last to first. Without it, no coverage is relied on. */
  constructor(
    private readonly boot: Pass,
    private readonly forward: Pass,
    private readonly reversed: Pass | null,
  ) {
    index(boot.uses, this.uses.boot);
    index([...forward.uses, ...(reversed?.uses ?? [])], this.uses.tests);
  }

  /** In the order of the seed. */
  testsAt(probes: readonly Probe[]): readonly TestIndex[] {
    if (probes.length === 1) return this.forward.reach.get(probes[0]!) ?? [];
    return [...new Set(probes.flatMap((probe) => this.forward.reach.get(probe) ?? []))].sort((a, b) => a - b);
  }

  ranAtBoot(probe: Probe): boolean {
    return this.boot.hitOutsideTests.has(probe);
  }

  /** After the boot, and in the tests' own process. */
  ranInTests(probe: Probe): boolean {
    return this.forward.hitHere.has(probe) || (this.reversed?.hitHere.has(probe) ?? false);
  }

  ran(probe: Probe): boolean {
    return this.ranAtBoot(probe) || this.forward.reach.has(probe) || (this.reversed?.reach.has(probe) ?? false);
  }

  /** Whether the code could matter to tests other than those that hit its probe. */
  leaks(probe: Probe): boolean {
    const { forward, reversed } = this;
    if (!reversed || this.ranAtBoot(probe) || forward.sums.get(probe) !== reversed.sums.get(probe)) return true;
    return [forward, reversed].some((pass) => pass.hitOutsideTests.has(probe) || pass.hitInChildren.has(probe));
  }

  fileUse(path: string): FileUse {
    const [atBoot, inTests] = [this.uses.boot.get(path) ?? [], this.uses.tests.get(path) ?? []];
    const has = (uses: Use[], kind: Use["kind"]): boolean => uses.some((use) => use.kind === kind);
    const readers = inTests.filter((use) => use.kind === "read").flatMap((use) => use.tests);
    const ever = (kind: Use["kind"]): boolean => has(atBoot, kind) || has(inTests, kind);
    return {
      loadsAtBoot: has(atBoot, "load"),
      loadsInTests: has(inTests, "load"),
      childLoadsAtBoot: has(atBoot, "childLoad"),
      childLoads: ever("childLoad"),
      read: ever("read"),
      heard: ever("verboseHeard") ? "verbose" : ever("plainHeard") ? "plain" : null,
      readers: [...new Set(readers)].sort((a, b) => a - b),
    };
  }
}

function index(uses: readonly Use[], byPath: Map<string, Use[]>): void {
  for (const use of uses) {
    if (!byPath.has(use.path)) byPath.set(use.path, []);
    byPath.get(use.path)!.push(use);
  }
}
