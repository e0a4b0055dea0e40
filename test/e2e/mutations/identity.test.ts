import { expect, it } from "vitest";
import { identifierFor } from "../../../src/mutations/identity.js";
import { mutate, mutateAll, subjectsIn } from "./support.js";

const CODE = "class Book\n  def add(page)\n    @pages << page\n    count(1, 1)\n  end\nend\n";
const hashes = ({ mutations }) => mutations.map(({ hash }) => hash);
const made = await mutate(CODE);

it("an id names the subject, its place and the start of the hash", () => {
  for (const { id, hash } of made.mutations) expect(id).toBe(`evil:Book#add:lib/example.rb:2:${hash.slice(0, 5)}`);
  expect(new Set(made.mutations.map(({ id }) => id)).size).toBe(made.mutations.length);
});

it("hashes stay as baselines have them", () => {
  expect(made.mutations.find(({ text }) => text === "@pages").hash).toBe(
    "cce47ccbd4813b004207dc5346df106c8ee20c4bc35b8ca93b2b67194bf495f2",
  );
});

it.each([
  ["moved", `\n\n# A book.\n${CODE}`],
  ["reformatted", "class Book\n  def add page\n    @pages.<<(page) # keep\n    count 1,\n      1\n  end\nend\n"],
  ["saved with CRLF and a BOM", `\uFEFF${CODE.replaceAll("\n", "\r\n")}`],
])("hashes stay when the code is %s", async (_how, code) => {
  expect(hashes(await mutate(code))).toEqual(hashes(made));
});

it("hashes do not depend on which operators are on", async () => {
  const fewer = await mutate(CODE, { operators: "light", skipOperators: ["number/zero", "statement"] });
  expect(hashes(made)).toEqual(expect.arrayContaining(hashes(fewer)));
  expect(hashes(fewer).length).toBeLessThan(hashes(made).length);
});

it("a new statement leaves the hashes of the others alone", async () => {
  const own = made.mutations.filter(({ operator }) => !operator.startsWith("def/")).map(({ hash }) => hash);
  expect(hashes(await mutate(CODE.replace("    @pages", "    check\n    @pages")))).toEqual(
    expect.arrayContaining(own),
  );
});

it("subjects that share an expression share no hash, whichever are selected", async () => {
  const subjects = subjectsIn("class A\n  def m = 1\n  def m = 1\n  validates :a, on: 1\n  validates :b, on: 1\nend");
  const all = await mutateAll(subjects);
  expect(new Set(hashes(all)).size).toBe(all.mutations.length);
  expect(hashes(all)).toEqual(expect.arrayContaining(hashes(await mutateAll([subjects[1], subjects[3]]))));
});

it("a clash of five digits is hashed again", () => {
  const identify = identifierFor(subjectsIn(CODE)[0]);
  // 5,000 names have about twelve clashes among a million ids.
  expect(new Set(Array.from({ length: 5000 }, (_, name) => identify(String(name)).id)).size).toBe(5000);
});

it("hashes stay when a method becomes an endless one", async () => {
  expect(hashes(await mutate("def on?() = true"))).toEqual(hashes(await mutate("def on?\n  true\nend")));
});
