import fc from "fast-check";
import { expect, it } from "vitest";
import { VerdictCollector } from "../../../src/distributed/queue/collector.js";
import { decode, Results } from "../../../src/distributed/queue/messages.js";
import { Outbox } from "../../../src/distributed/queue/outbox.js";

function stateOf(size, testIds = []) {
  const mutation = (place) => ({
    mutation: { id: `m${place}` },
    verdict: { status: "pending" },
    seconds: 0,
    cached: false,
  });
  const mutations = Array.from({ length: size }, (_, place) => mutation(place));
  const tests = testIds.map((id) => ({ id, description: id, location: id }));
  return {
    subjects: [{ mutations, tests: [], neutralFailure: null }],
    tests,
    unreliable: [],
    notices: [],
    timings: {},
  };
}

function coordinator(size) {
  const state = stateOf(size);
  const events = [];
  const collector = new VerdictCollector(state, ({ mutation, previous }) =>
    events.push([mutation.mutation.id, previous.status]),
  );
  collector.learn({ seed: 1, tests: stateOf(0, ["b", "c", "a"]).tests });
  return { collector, events, verdicts: () => state.subjects[0].mutations.map(({ verdict }) => verdict) };
}

/** What a worker with another order of tests sends. */
function sent(verdicts) {
  const state = stateOf(Math.max(...verdicts.map(([place]) => place)) + 1, ["c", "a", "b"]);
  const outbox = new Outbox("worker", state, ({ mutation }) => mutation.id);
  const [subject] = state.subjects;
  for (const [place, verdict] of verdicts) outbox.add({ subject, mutation: subject.mutations[place] }, verdict);
  return decode(Results, JSON.stringify(outbox.results()));
}

it("counts each mutation once, however often and in whatever order it is judged", () => {
  const check = (messages) => {
    const { collector, events } = coordinator(12);
    for (const places of messages) collector.take(sent(places.map((place) => [place, { status: "uncovered" }])));
    const judged = [...new Set(messages.flat())].map((place) => `m${place}`);
    const left = collector.openBatches().flatMap(([, names]) => names);
    expect(events).toEqual(judged.map((name) => [name, "pending"]));
    expect([...judged, ...left].sort()).toEqual([...collector.tasks.keys()].sort());
  };
  fc.assert(fc.property(fc.array(fc.array(fc.nat(11), { minLength: 1 })), check), { seed: 1 });
});

it("names the same tests on machines that order them differently", () => {
  const { collector, verdicts } = coordinator(3);
  const given = [
    { status: "killed", by: 0 },
    { status: "timeout", limitMs: 5, test: 1 },
    { status: "alive", tests: [1, 2], confirmed: true },
  ];
  collector.take(sent([...given.entries()]));
  expect(verdicts()).toEqual([
    { ...given[0], by: 1 },
    { ...given[1], test: 2 },
    { ...given[2], tests: [0, 2] },
  ]);
});

it("waits for a verdict that its worker has taken back", () => {
  const { collector, verdicts, events } = coordinator(1);
  collector.take(sent([[0, { status: "killed", by: 0 }]]));
  collector.take(sent([[0, { status: "pending" }]]));
  expect(collector.openBatches()).toEqual([["batch-0", ["m0"]]]);
  collector.take(sent([[0, { status: "uncovered" }]]));
  expect([verdicts(), events.at(-1), collector.open.size]).toEqual([[{ status: "uncovered" }], ["m0", "killed"], 0]);
});

it("refuses data that it did not write", () => {
  for (const text of ["{", '{"verdicts":[]}']) expect(() => decode(Results, text)).toThrow(/Use another --run-id/);
});
