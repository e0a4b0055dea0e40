import { describe, expect, it } from "vitest";
import { withCode, withoutCode } from "../../../src/distributed/queue/quotes.js";
import { isUnsteady, sightingsIn, twinsOf } from "../../../src/engine/observe/compare.js";
import { equivalenceOf } from "../../../src/engine/observe/equivalence/rules.js";
import { planFor } from "../../../src/engine/observe/plan.js";
import { steadyText } from "../../../src/engine/observe/steady-text.js";
import { marshal } from "../../../src/engine/workers/frames.js";
import { parse } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { descendants } from "../../../src/ruby/tree.js";

const plain = (text) => marshal(["plain", text]);

/** In `code`, «before¦after» marks the mutation. The subject is the first method. */
function mutated(code, visibility = "public") {
  const [marked, before, after] = /«(.*)¦(.*)»/s.exec(code);
  const start = code.indexOf(marked);
  const file = parse(sourceOf(code.replace(marked, before), "lib/a.rb"));
  const node = [...descendants(file.root)].find(({ type }) => type === "def");
  const subject = { kind: "method", name: node.name, visibility, file, node };
  return { subject, mutation: { edits: [{ start, end: start + before.length, bytes: Buffer.from(after) }] } };
}

/** Three calls with inputs and results of their own. In each, the condition that the mutation fixes was the other way. */
function reasonFor(code, visibility, { departs = false, effect = undefined } = {}) {
  const { subject, mutation } = mutated(code, visibility);
  const plan = planFor(subject, mutation);
  const calls = ["1", "2", "3"].map((text) => ({
    before: [["self", marshal(["object", `A${text}`, false, 0, []])]],
    callers: [["lib/a.rb"], ["lib/a.rb"]],
    result: plain(text),
    visits: [{ guard: !plan.guard?.forced, value: plain(text) }],
  }));
  const departures = departs ? calls.map((call) => ({ call, after: call.visits[0] })) : [];
  const sightings = calls.map((before) => ({ before, effect: { on: effect } }));
  return equivalenceOf(subject, plan, effect ? { is: "unchecked", sightings } : { is: "same", calls, departures });
}

it.each([
  ["def a(b) = «b¦nil»", "b", 0],
  ["def a(b) = «b¦nil»", "self", 1],
  ["def a(b = «1¦2») = b", "b", 1],
])("in %j, a call that starts with another %s is compared %i times", (code, variable, times) => {
  const { subject, mutation } = mutated(code);
  const recording = (value) => ({ calls: new Map([["0", { place: "0", before: [[variable, plain(value)]] }]]) });
  const recordings = { before: recording("1"), after: recording("2"), again: recording("1") };
  expect(twinsOf(recordings, planFor(subject, mutation))).toHaveLength(times);
});

it.each([
  ["def a(*b) = b[0] = «c¦nil»", 0],
  ["def a(b) = b[0] = «c¦nil»", 1],
])("in %j, a caller can see %i of the writes", (code, seen) => {
  const { subject, mutation } = mutated(code);
  const list = (text) => [["b", marshal(["array", "Array", false, 1, [[0, ["plain", text]]]])]];
  const call = (text) => ({ test: 0, callers: [], yields: [], before: list("0"), after: list(text) });
  const twins = { before: call("1"), after: call("nil"), again: call("1") };
  expect(sightingsIn([twins], planFor(subject, mutation))).toHaveLength(seen);
});

it("does not take a value for the same if the original's own runs differ in it", () => {
  const call = (text) => ({ visits: [{ value: plain(text) }] });
  expect(isUnsteady({ before: call("12:00"), after: call("12:01"), again: call("12:02") })).toBe(true);
  expect(isUnsteady({ before: call("1"), after: call("2"), again: call("1") })).toBe(false);
});

describe("probably equivalent", () => {
  it.each([
    ["def a(list)\n«return [] if list.empty?\n¦»list.map(&:name)\nend", "public", {}, /check is not needed/],
    ["def a(list)\n«return 0¦0» if list.empty?\nlist.sum\nend", "public", {}, /`list.empty\?` truthy/],
    ["def a(b) = «b && b.respond_to?(:c)¦b.respond_to?(:c)»", "public", {}, /`b` falsy/],
    ["def a(b) = find(«b.to_s.downcase¦b.to_s»)", "public", { departs: true }, /later code does the same/],
    ["def a(node) = node[«1¦-1»]", "private", {}, /tuple/],
    [
      "def initialize\n«@done = false\n¦»@b = 1\nend\ndef c = (1 if @done)",
      "private",
      { effect: "state" },
      /not yet set/,
    ],
    ["def a\n@b = 1\n«self¦nil»\nend\ndef c\na\n2\nend", "private", { effect: "result" }, /none of its callers/],
  ])("is said of %j", (code, visibility, seen, reason) => expect(reasonFor(code, visibility, seen)).toMatch(reason));

  it("is said of an `inspect` on arrays only if no caller can pass a string", () => {
    const reasonWith = (code) => {
      const { subject, mutation } = mutated(code);
      const call = { before: [], callers: [], visits: [{ value: plain("[]") }] };
      const departures = [{ call, after: { value: marshal(["array", "Array", false, 0, []]) } }];
      return equivalenceOf(subject, planFor(subject, mutation), { is: "same", calls: [call], departures });
    };
    expect(reasonWith('def a = "#{«items.inspect¦items»}!"')).toMatch(/went on without `inspect`/);
    expect(reasonWith('def a(b) = "#{«b.inspect¦b»}!"')).toBeUndefined();
  });

  it.each([
    ["a boundary", "def a(b) = b «>¦>=» 2", "public", {}],
    ["a flag", "def a(b, loud)\nb = b.upcase if «loud¦true»\nb\nend", "public", { departs: true }],
    ["a limit that is optional", "def a(b, c)\nb = b.select { |d| d > limit(c) } if «c¦true»\nb\nend", "public", {}],
    ["a guard ahead of a branch", "def a(b, c)\n«return if b.nil?\n¦»b.d if c\nend", "public", {}],
    ["a guard ahead of a write", "def a(b)\n«return if b.nil?\n¦»@b = b\nend", "public", {}],
    ["a default", "def a(b)\nc = «b.key?(:c)¦true» ? b[:c] : true\nrun(c)\nend", "public", {}],
    ["the text of a falsy value", "def a(b) = «b && !b.to_s.empty?¦!b.to_s.empty?»", "public", {}],
    ["a fallback to other state", "def a(b) = «b.key?(:c)¦true» ? b[:c] : self.c", "public", {}],
    ["an object that is taken apart", "def a(b) = «b.is_a?(Url)¦false» ? b : parse(b.to_str)", "public", {}],
    ["a wide condition", "def a(b) = «b.is_a?(Array)¦false» ? b : wrap(b)", "public", {}],
    ["a conversion that changed nothing", "def a = find(«name.to_s¦name»)", "public", {}],
    ["a text that is only compared", 'def a(b) = «b.downcase¦b» == "c"', "public", { departs: true }],
    ["a list of any length", 'def a(b) = b.split(":")[«1¦-1»]', "private", {}],
    ["a variable that is reset", "def reset\n«@b = nil\n¦»@c = 1\nend", "private", { effect: "state" }],
    [
      "a false that can be read",
      "def initialize\n«@b = false\n¦»@c = 1\nend\ndef b? = @b",
      "private",
      { effect: "state" },
    ],
    ["a result that a caller returns", "def a\n@b = 1\n«self¦nil»\nend\ndef c = a", "private", { effect: "result" }],
  ])("is not said of %s", (_, code, visibility, seen) => expect(reasonFor(code, visibility, seen)).toBeUndefined());
});

it.each([
  [["plain", "#<Time 2026-01-02 03:04:05 UTC>"], "#<Time…>"],
  [["plain", '"made 2026-01-02T03:04:05Z"'], '"made …Z"'],
  [["plain", "-3591222340431277625"], "…"],
  [["plain", '"Basic dXNlcjo4NjQyLWh1c2gtYW5kLW1vcmU="'], '"Basic …"'],
  [["plain", "1000000"], "1000000"],
  [
    [
      "hash",
      "Hash",
      false,
      1,
      [
        [
          ["plain", ":password"],
          ["plain", '"abc"'],
        ],
      ],
    ],
    "{password: …}",
  ],
  [["object", "Client", false, 1, [["@key", ["plain", '"abc"']]]], "#<Client>"],
])("shows %j in an observation as %s", (value, text) => expect(steadyText(value)).toBe(text));

it("keeps an observation's code off the queue, and puts it back", () => {
  const { subject, mutation } = mutated("def full? = @items.size «>¦>=» 2");
  const task = { subject: { subject }, mutation: { mutation } };
  const observation = { is: "same", calls: 1, input: "`@items.size` equal to 2, for `size >= 2`" };
  const sent = withoutCode(observation, task);
  expect(sent.input).not.toContain("size");
  expect(withCode(JSON.parse(JSON.stringify(sent)), task)).toEqual(observation);
});
