import { SIZE_CLASSES, sizeClassOf, type CoreWeights } from "../../src/mutations/core-set.js";
import type { KillData } from "./data.js";

/** An operator that was seen only a few times is pulled towards the average, as if by this many findings. */
const PRIOR = 0.4;
/** The weights of operators and of sizes depend on each other, so we fit them in turns. */
const ROUNDS = 3;

interface Row {
  readonly operator: string;
  readonly size: number;
  readonly isFinding: boolean;
  readonly share: number;
}

/** Each weight is the findings that were seen, divided by those that the average and the other weight predict. */
export function fitWeights(projects: readonly KillData[]): CoreWeights {
  const rows = projects.flatMap(rowsOf);
  const average = sum(rows, (row) => Number(row.isFinding)) / sum(rows, () => 1);
  const weightOf = (own: readonly Row[], other: (row: Row) => number): number => {
    const ratio = (sum(own, (row) => Number(row.isFinding)) + PRIOR) / (average * sum(own, other) + PRIOR);
    return Math.round(ratio * 100) / 100;
  };

  const names = [...new Set(rows.map(({ operator }) => operator))].sort();
  const operators: Record<string, number> = {};
  const sizes = Array<number>(SIZE_CLASSES).fill(1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) {
      const own = rows.filter(({ operator }) => operator === name);
      operators[name] = weightOf(own, ({ size }) => sizes[size]!);
    }
    for (const place of sizes.keys()) {
      const own = rows.filter(({ size }) => size === place);
      sizes[place] = weightOf(own, ({ operator }) => operators[operator]!);
    }
  }
  return { operators, sizes };
}

/**
 * If all of a method's mutations die, or all live, any choice is as good as another, so it is left out. A method with
 * many findings is easy to hit, so each of its mutations has a smaller share.
 */
function rowsOf({ subjects }: KillData): Row[] {
  return subjects.flatMap(({ kind, mutations }) => {
    const findings = mutations.filter(({ isFinding }) => isFinding).length;
    if (kind !== "method" || findings === 0 || findings === mutations.length) return [];
    const share = 1 / Math.sqrt(findings);
    return mutations.map((it) => ({ operator: it.operator, size: sizeClassOf(it), isFinding: it.isFinding, share }));
  });
}

function sum(rows: readonly Row[], value: (row: Row) => number): number {
  return rows.reduce((total, row) => total + row.share * value(row), 0);
}
