import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ClobberingError, Rewriter } from "../../../src/ruby/rewrite.js";
import { sourceOf } from "../../../src/ruby/source.js";

const CODE = "puts(:hello, :world)";
const at = (text) => ({ start: CODE.indexOf(text), end: CODE.indexOf(text) + text.length });
const rewriter = (options?) => new Rewriter(sourceOf(CODE, "a.rb"), options);
const [hello, world, both] = [at(":hello"), at(":world"), at(":hello, :world")];

describe("the rewriter", () => {
  it.each([
    ["changes nothing unasked", (r) => r, CODE],
    ["replaces", (r) => r.replace(world, "1"), "puts(:hello, 1)"],
    ["removes", (r) => r.remove(at(":hello, ")), "puts(:world)"],
    ["wraps", (r) => r.wrap(both, "[", "]"), "puts([:hello, :world])"],
    ["inserts", (r) => r.insertBefore(hello, "*").insertAfter(world, ".to_s"), "puts(*:hello, :world.to_s)"],
    ["wraps later around earlier", (r) => r.wrap(hello, "(", ")").wrap(hello, "[", "]"), "puts([(:hello)], :world)"],
    ["wraps wider around narrower", (r) => r.wrap(both, "[", "]").wrap(hello, "(", ")"), "puts([(:hello), :world])"],
    ["wraps a replacement", (r) => r.wrap(hello, "[", "]").replace(hello, "1"), "puts([1], :world)"],
    ["takes one replacement twice", (r) => r.replace(hello, "1").replace(hello, "1"), "puts(1, :world)"],
    ["takes a removal inside a replacement", (r) => r.remove(hello).replace(both, "1"), "puts(1)"],
    ["inserts beside a removal", (r) => r.remove(both).insertBefore({ start: 5, end: 5 }, "1"), "puts(1)"],
  ])("%s", (_, edit, expected) => {
    expect(edit(rewriter()).text()).toBe(expected);
  });

  it("joins edits that touch", () => {
    const edits = rewriter().replace(world, "b").replace(hello, "a").insertAfter(hello, "!").edits();
    expect(edits).toEqual([
      { ...hello, bytes: Buffer.from("a!") },
      { ...world, bytes: Buffer.from("b") },
    ]);
  });

  it("writes in the file's encoding, and keeps every other byte", () => {
    const file = (name) => Buffer.from(`# encoding: iso-8859-1\r\n"\xe9"; ${name}\r\n`, "latin1");
    const edited = new Rewriter(sourceOf(file("a"))).replace({ start: 29, end: 30 }, "ü");
    expect(edited.bytes()).toEqual(file("\xfc"));
    expect(() => edited.insertAfter({ start: 29, end: 30 }, "€")).toThrow("cannot be written in ISO-8859-1");
  });

  it.each([
    [{ start: 3, end: 21 }, "Bytes 3 to 21 are no range of a.rb, which has 20."],
    [{ start: 2, end: 1 }, "Bytes 2 to 1"],
    [null, "The range is absent"],
  ])("refuses the range %j", (range, message) => {
    expect(() => rewriter().remove(range)).toThrow(message);
  });
});

describe.each([
  ["crossingDeletions", (r) => r.remove(at(":hello, ")).remove(at(", :world")), "puts()"],
  ["differentReplacements", (r) => r.replace(hello, "1").replace(hello, "2"), "puts(2, :world)"],
  ["swallowedInsertions", (r) => r.wrap(hello, "[", "]").replace(both, "1"), "puts(1)"],
  ["swallowedInsertions", (r) => r.replace(both, "1").replace(world, "2"), "puts(1)"],
])("%s", (clash, edit, settled) => {
  it.each([
    ["accept", []],
    ["warn", [clash]],
  ])("are settled by %s", (policy, expected) => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning.clash);
    expect(edit(rewriter({ [clash]: policy, onWarning })).text()).toBe(settled);
    expect(warnings).toEqual(expected);
  });

  it("raise by default", () => {
    expect(() => edit(rewriter())).toThrow(expect.objectContaining({ name: "ClobberingError", clash }));
  });
});

describe("a clash", () => {
  it("shows both edits, and leaves the second out", () => {
    const edited = rewriter().wrap(world, "[", "]");
    expect(() => edited.remove(both)).toThrow(
      [
        "An edit lies inside a range that is replaced:",
        '  a.rb:1:14: insert "[" before ":world", insert "]" after ":world"',
        '  a.rb:1:6: remove ":hello, :world"',
      ].join("\n"),
    );
    expect(edited.text()).toBe("puts(:hello, [:world])");
  });

  it("of crossing ranges that add text raises whatever the policies", () => {
    const edited = rewriter(ACCEPTING).wrap(at(":hello, "), "[", "]");
    expect(() => edited.remove(at(", :world"))).toThrow(ClobberingError);
  });

  it("is not settled by a misspelt policy", () => {
    expect(() => rewriter({ crossingDeletions: "rais" })).toThrow("crossingDeletions takes accept, warn or raise");
  });
});

describe("a transaction", () => {
  it("applies whole", () => {
    expect(
      rewriter()
        .transaction((r) => r.replace(hello, "1").replace(world, "2"))
        .text(),
    ).toBe("puts(1, 2)");
  });

  it("or not at all", () => {
    const edited = rewriter().replace(hello, "1");
    expect(() => edited.transaction((r) => r.replace(world, "2").replace(hello, "3"))).toThrow(ClobberingError);
    expect(edited.replace(world, "4").text()).toBe("puts(1, 4)");
  });

  it("outlives one that fails inside it", () => {
    const edited = rewriter().transaction((outer) => {
      outer.replace(hello, "1");
      expect(() => outer.transaction((inner) => inner.remove(world).replace(world, "2"))).toThrow(ClobberingError);
    });
    expect(edited.text()).toBe("puts(1, :world)");
  });
});

const ACCEPTING = { crossingDeletions: "accept", differentReplacements: "accept", swallowedInsertions: "accept" };

describe("edits to different ranges", () => {
  const edit = fc.record({
    range: fc.tuple(fc.nat(14), fc.nat(6)).map(([start, length]) => ({ start, end: start + length })),
    method: fc.constantFrom("remove", "replace", "wrap", "insertBefore", "insertAfter"),
    texts: fc.tuple(fc.constantFrom(..."ABC"), fc.constantFrom(..."XYZ")),
  });
  const edits = fc.uniqueArray(edit, { minLength: 2, maxLength: 6, selector: ({ range }) => JSON.stringify(range) });
  const twoOrders = edits.chain((all) =>
    fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
  );

  function result(list, options) {
    try {
      return list.reduce((r, { range, method, texts }) => r[method](range, ...texts), rewriter(options)).text();
    } catch (error) {
      if (error instanceof ClobberingError) return null;
      throw error;
    }
  }

  it.each([
    ["raise", {}],
    ["accept", ACCEPTING],
  ])("give one result in any order when clashes %s", (_, options) => {
    let applied = 0;
    const property = fc.property(twoOrders, ([one, other]) => {
      const text = result(one, options);
      if (text !== null) applied++;
      return text === result(other, options);
    });
    fc.assert(property, { seed: 3, numRuns: 2000 });
    expect(applied).toBeGreaterThan(500);
  });

  it("lose no byte that none of them replaces", () => {
    const property = fc.property(edits, (list) => {
      const gone = list.filter(({ method }) => /^re/.test(method)).map(({ range }) => range);
      const kept = [...CODE].filter((_, index) => !gone.some(({ start, end }) => start <= index && index < end));
      return [undefined, kept.join("")].includes(result(list, ACCEPTING)?.replace(/[A-Z]/g, ""));
    });
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });
});
