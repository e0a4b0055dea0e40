import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadPlugins } from "../../../src/config/plugins.js";
import { parseCode } from "../../../src/ruby/parse.js";
import { judged, project, ROOT } from "../../support/command.js";

const load = (code) => loadPlugins({ root: project({ "p.mjs": code }), plugins: ["p.mjs"], rails: false });

it("runs the example of the docs", async () => {
  const root = project();
  cpSync(join(ROOT, "examples/plugin"), root, { recursive: true });
  expect(readFileSync(join(ROOT, "docs/plugins.md"), "utf8")).toContain(
    readFileSync(join(root, "permits.mjs"), "utf8"),
  );

  const { report, mutations } = await judged(root, ["Policy@permit"]);
  expect(report.subjects.map(({ expression, kind }) => `${kind} ${expression}`)).toEqual([
    "macro Policy@permit",
    "macro Policy@permit",
  ]);
  const own = mutations.filter(({ operator }) => operator === "permit/everyone");
  expect(own.map(({ status, diff }) => [status, /^\+(.*)/m.exec(diff)[1].trim()])).toEqual([
    ["killed", "permit :delete, :everyone"],
    ["alive", "permit :publish, :everyone"],
  ]);
});

it("finds an installed package, and loads a module once", async () => {
  const root = project({ "node_modules/p/index.js": "module.exports = { macros: ['a'] }" });
  expect((await loadPlugins({ root, plugins: ["p", "./node_modules/p/index.js"], rails: false })).macros).toEqual([
    "a",
  ]);
  await expect(loadPlugins({ root, plugins: ["none.mjs"], rails: false })).rejects.toThrow("Found no plugin none.mjs");
});

it.each([
  ["export default {", "did not load: "],
  ["export const macros = []", "it has no default export"],
  ["export default { macro: [] }", 'Unrecognized key: "macro"'],
  ["export default { macros: [1] }", "macros.0: expected a method's name or a function"],
  ["export default { operators: { plain: '' } }", "family/name"],
  ["export default { mutators: { sendd() {} } }", "no such node type. Did you mean send?"],
])("refuses `%s`", async (code, message) => {
  await expect(load(code)).rejects.toThrow(message);
});

it.each([
  ["throw new Error('oops')", "oops"],
  ["yield node", "a mutator must yield [operator, replacement]"],
  ["yield ['a/c', node]", "it yields a/c, which its `operators` lack"],
  ["yield ['a/b', null]", "it yields null for a node"],
  ["yield ['a/b', { type: 'int', value: 2 }]", "the value of its int node must be a BigInt"],
  ["yield ['a/b', { type: 'send', receiver: null, method: 'a' }]", "the args of its send node must be"],
])("blames the plugin when its mutator does `%s`", async (body, message) => {
  const { mutators } = await load(`export default { operators: { "a/b": "." }, mutators: { *int(node) { ${body} } } }`);
  expect(() => mutators[0].mutators.int(parseCode("1"))).toThrow(
    `The plugin p.mjs failed on the int node at line 1: ${message}`,
  );
});
