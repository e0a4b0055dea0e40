import fc from "fast-check";
import { expect, it } from "vitest";
import { deal } from "../../../src/distributed/shard/deal.js";

const subjectsOf = (sizes) =>
  sizes.map((size, place) => ({
    subject: { expression: `A#m${place}` },
    mutations: Array.from({ length: size }, (_, at) => ({ mutation: { hash: `h${at}` } })),
  }));

function loads(owners, shards, weigh = () => 1) {
  const sums = new Array(shards).fill(0);
  owners.forEach((row, place) => row.forEach((owner, at) => (sums[owner] += weigh(place, at))));
  return sums;
}

it("gives each mutation to one shard, and the shards nearly the same number", () => {
  const sizes = fc.array(fc.oneof(fc.nat(30), fc.nat(900)), { maxLength: 40 });
  const check = (given, shards) => {
    const owners = deal(subjectsOf(given), shards);
    const counts = loads(owners, shards);
    expect(owners.map(({ length }) => length)).toEqual(given);
    expect(counts).toHaveLength(shards);
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1 + Math.max(...counts) / 100);
  };
  fc.assert(fc.property(sizes, fc.integer({ min: 1, max: 12 }), check), { seed: 1, numRuns: 100 });
});

it("keeps the subjects of a large project whole", () => {
  const owners = deal(subjectsOf(new Array(2000).fill(20)), 8);
  expect(owners.filter((row) => new Set(row).size > 1)).toEqual([]);
});

it("does not count mutations that will not run", () => {
  const subjects = subjectsOf([8]);
  for (const at of [0, 2, 4, 6]) subjects[0].mutations[at].mutation.settled = { status: "ignored" };
  expect(loads(deal(subjects, 2), 2, (_, at) => at % 2)).toEqual([2, 2]);
});

it("balances by time, and takes a new mutation to cost what its subject's did", () => {
  const times = new Map([
    ["A#m0", new Map([["h0", 6]])],
    ["A#m1", new Map([["gone", 1]])],
  ]);
  const owners = deal(subjectsOf([1, 6]), 2, times);
  expect(owners).toEqual([[0], [1, 1, 1, 1, 1, 1]]);
});
