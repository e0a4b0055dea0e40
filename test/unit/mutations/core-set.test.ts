import { describe, expect, it } from "vitest";
import { fitWeights } from "../../../bench/core/fit.js";
import { OPERATORS } from "../../../mutators/operators.js";
import { CORE_WEIGHTS } from "../../../src/mutations/core-weights.js";
import { coreOf } from "../../../src/mutations/core-set.js";

const WEIGHTS = { operators: { likely: 3, fair: 2, unlikely: 0.1 }, sizes: [1, 1, 1, 1, 0.1] };

const mutation = (hash, operator, line, removed = 1) => ({
  hash,
  operator,
  line,
  edits: [{ start: 0, end: removed, bytes: Buffer.alloc(0) }],
});
const hashesOf = (mutations, kind) => coreOf(mutations, kind, WEIGHTS).map(({ hash }) => hash);

describe("the core of a subject", () => {
  it("is all of a method that has few mutations, in their order", () => {
    expect(hashesOf([mutation("b", "unlikely", 1), mutation("a", "likely", 1)], "method")).toEqual(["b", "a"]);
  });

  it("is the likeliest mutation of a constant, by operator and size", () => {
    const mutations = [mutation("a", "unlikely", 1), mutation("b", "likely", 1, 100), mutation("c", "fair", 1)];
    expect(hashesOf(mutations, "constant")).toEqual(["c"]);
  });

  it("takes a plugin's operator for an average one", () => {
    expect(hashesOf([mutation("a", "unlikely", 1), mutation("b", "pages/hundred", 1)], "macro")).toEqual(["b"]);
  });

  it("spreads over the lines of a method", () => {
    const firstLine = [..."abcdefgh"].map((hash) => mutation(hash, "likely", 1));
    expect(hashesOf([...firstLine, mutation("z", "fair", 2)], "method")).toContain("z");
  });
});

describe("the weights", () => {
  it("name only operators that exist", () => {
    expect(Object.keys(OPERATORS)).toEqual(expect.arrayContaining(Object.keys(CORE_WEIGHTS.operators)));
  });

  it("are fitted higher for an operator whose mutations live", () => {
    const mutations = [
      { ...mutation("a", "lives", 1), isFinding: true },
      { ...mutation("b", "dies", 1), isFinding: false },
    ];
    const { operators } = fitWeights([{ subjects: Array(20).fill({ kind: "method", mutations }) }]);
    expect(operators.lives).toBeCloseTo(2, 0);
    expect(operators.dies).toBeLessThan(0.1);
  });
});
