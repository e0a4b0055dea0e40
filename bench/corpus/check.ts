import { parseFile } from "../../src/ruby/parse.js";
import { CHECKS, type Check, type Difference } from "./checks.js";
import { askOracle } from "./oracle.js";

export interface Tally {
  readonly check: Check;
  checked: number;
  readonly differences: (Difference & { readonly path: string })[];
}

interface Options {
  /** A folder for the gem's answers. */
  readonly cache?: string;
  readonly onDifference?: (check: Check, difference: Difference, index: number) => void;
}

/** Runs every check on every file. A crash ends the run, and names the file. */
export async function checkCorpus(paths: readonly string[], { cache, onDifference }: Options = {}): Promise<Tally[]> {
  const tallies: Tally[] = CHECKS.map((check) => ({ check, checked: 0, differences: [] }));
  let index = 0;
  for await (const expected of askOracle(paths, cache)) {
    const path = paths[index++]!;
    try {
      const file = parseFile("/", path, { rubyVersion: "3.3" });
      for (const tally of tallies) {
        const { checked, differences } = tally.check.run(file, expected);
        tally.checked += checked;
        for (const difference of differences) tally.differences.push({ ...difference, path });
        if (differences[0]) onDifference?.(tally.check, differences[0], index - 1);
      }
    } catch (cause) {
      throw new Error(`Crashed on ${path}`, { cause });
    }
  }
  return tallies;
}

export function percentPassed({ checked, differences }: Tally): number {
  return checked === 0 ? 100 : (100 * (checked - differences.length)) / checked;
}
