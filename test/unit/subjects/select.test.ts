import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { listSubjects, selectSubjects } from "../../../src/subjects/select.js";
import { project } from "../../support/command.js";

const root = project({
  "lib/foo.rb": `class Foo
  LIMIT = 3
  validates :name
  def self.make; end
  sig { void }
  def bar
    1
  end
  def bar_baz = <<~TEXT
    text
  TEXT
  def <=>(other); end
  def /(other); end
  %w[a b].each { |size| define_method("#{size}_price") { 1 } }
  class Inner; def deep; end; end
end
`,
  "lib/foobar.rb": "class Foobar < Foo; def one; end; end",
  "lib/tools.rb": "module Tools; def sharpen; end; end",
  "lib/tools/more.rb": "module Tools; extend self; end",
  "app/models/leaf.rb":
    "module Tree; class Leaf < Foobar; include Tools; def two; end; end; class Foo::Inner; def three; end; end; end",
  "spec/helper.rb": "class Foo; def helper; end; end",
  "script/Job.rb": "def job; end",
});

const select = (folder, expressions, options = {}) => selectSubjects({ root: folder, expressions, ...options });
const names = (...args) =>
  select(...args)
    .subjects.map((subject) => subject.expression)
    .join(" ");

const FOO_INSTANCE = "Foo#bar Foo#bar_baz Foo#<=> Foo#/ Foo##{size}_price";
const FOO = `Foo::LIMIT Foo@validates Foo.make ${FOO_INSTANCE}`;

it.each([
  ["Foo", FOO],
  ["::Foo", FOO],
  ["Foo*", `Foo::Inner#three ${FOO} Foo::Inner#deep`],
  ["Foo::Inner", "Foo::Inner#three Foo::Inner#deep"],
  ["Foo#", FOO_INSTANCE],
  ["Foo.", "Foo.make"],
  ["Foo#bar", "Foo#bar"],
  ["Foo.make", "Foo.make"],
  ["Foo#<=>", "Foo#<=>"],
  ["Foo#/", "Foo#/"],
  ["Foo#a_price", "Foo##{size}_price"],
  ["Foo##{size}_price", "Foo##{size}_price"],
  ["Foo::LIMIT", "Foo::LIMIT"],
  ["Foo@validates", "Foo@validates"],
  ["Tools.sharpen", "Tools.sharpen"],
  ["Tools#sharpen", "Tools.sharpen"],
  ["descendants:Foobar", "Tree::Leaf#two Foobar#one"],
  ["descendants:Foo", `Tree::Leaf#two ${FOO} Foobar#one`],
  ["descendants:Tools", "Tree::Leaf#two Tools.sharpen"],
  ["source:lib/*bar.rb", "Foobar#one"],
  ["source:./{app,script}/**/*", "Tree::Leaf#two Foo::Inner#three Object#job"],
  ["./lib/foobar.rb", "Foobar#one"],
  [join(root, "lib/foobar.rb"), "Foobar#one"],
  ["app/", "Tree::Leaf#two Foo::Inner#three"],
  ["script", "Object#job"],
  ["lib/foo.rb:5", "Foo#bar"],
  ["lib/foo.rb:7", "Foo#bar"],
  ["lib/foo.rb:8:3", "Foo#bar"],
  ["lib/foo.rb:10", "Foo#bar_baz"],
])("%s selects its subjects", (expression, expected) => {
  expect(names(root, [expression], { macros: ["validates"], includes: ["lib", "spec"] })).toBe(expected);
});

it("gives each subject once, in source order, less those ignored", () => {
  const ignoreSubjects = ["Foo#", "source:app/**"];
  expect(names(root, ["Foobar", "Foo*", "lib/foo.rb"], { ignoreSubjects })).toBe(
    "Foo::LIMIT Foo.make Foo::Inner#deep Foobar#one",
  );
});

it("takes lib/ and app/ by default, or else the included folders", () => {
  expect(names(root, [], { ignoreSubjects: ["Foo*"], includes: ["script"] })).toBe(
    "Tree::Leaf#two Foobar#one Tools.sharpen",
  );
  expect(names(project({ "src/a.rb": "def a; end" }), [], { includes: ["src"] })).toBe("Object#a");
});

it("takes a linked file once, and folders with any name", () => {
  const folder = project({ "lib/[é] (x)/z.rb": "class Été; def a; end; end" });
  symlinkSync("[é] (x)/z.rb", join(folder, "lib/A.rb"));
  expect(select(folder, ["Été"]).subjects.map((subject) => subject.file.source.path)).toEqual(["lib/[é] (x)/z.rb"]);
  expect(names(folder, ["lib/[é] (x)"])).toBe("Été#a");
});

// macOS refuses such a name.
it.runIf(process.platform === "linux")("names a file whose name is not UTF-8, and goes on", () => {
  const folder = project({ "lib/a.rb": "def a; end" });
  writeFileSync(Buffer.concat([Buffer.from(folder), Buffer.from("/lib/\xff.rb", "latin1")]), "def b; end");
  expect(select(folder, [])).toMatchObject({
    subjects: [{ expression: "Object#a" }],
    notices: ["Left out lib/\ufffd.rb, whose name is not in UTF-8. Rename it."],
  });
});

describe("when nothing matches", () => {
  it.each([
    ["Fooo*", "Did you mean Foo*?\nLooked in lib/, app/ (5 files). `changeling subjects` lists them all."],
    ["Foo#baz", "Did you mean Foo#bar?"],
    ["Foo#make", "Did you mean Foo.make?"],
    ["Leaf", "Did you mean Tree::Leaf?"],
    ["Laef#two", "Did you mean Tree::Leaf#two?"],
    ["Tree", "Did you mean Tree*?"],
    ["sharpen", "Did you mean Tools.sharpen?"],
    ["foobar", "Did you mean Foobar?"],
    ["descendants:Fobar", "Did you mean descendants:Foobar?"],
    ["lib/fobar.rb", "There is no such file or folder. Did you mean lib/foobar.rb?"],
    ["leaf.rb", "There is no such file or folder. Did you mean app/models/leaf.rb?"],
    ["lib/foo.rb:1", "The nearest is Foo::LIMIT, at line 2."],
    ["lib/tools/more.rb", "It defines none."],
    ["source:none/*.rb", "No file has such a path."],
  ])("%s is explained, though another expression matches", (expression, hint) => {
    expect(() => select(root, ["Foo", expression])).toThrow(`No subject matches ${expression}. ${hint}`);
  });

  it("never gives an empty selection", () => {
    expect(() => select(project(), [])).toThrow("Found no subjects. There is no lib/ or app/ in");
    expect(() => select(root, ["Foobar"], { ignoreSubjects: ["*"] })).toThrow("Every subject is ignored");
  });

  it("notes an ignore that has no effect", () => {
    expect(select(root, [], { ignoreSubjects: ["Fooo"] }).notices).toEqual([
      "No subject matches Fooo, so it ignores nothing.",
    ]);
  });
});

describe("a broken file", () => {
  const broken = project({
    "lib/good.rb": "module Shop; class Good; def a; end; end; end",
    "lib/bad.rb": "module Shop\n  class Bad < Good\n    def a; end\n    def b; foo++; end\n  end\nend\n",
    "lib/generators/templates/model.rb": "class <%= name %>\nend\n",
  });

  it.each([[[]], [["Shop*"]], [["Shop::Bad#a"]], [["Shop::Bad#lost"]], [["lib/bad.rb"]]])(
    "fails a selection of %j",
    (expressions) => {
      expect(() => select(broken, expressions)).toThrow(/^lib\/bad.rb:4:\d+: error: [^]*--ignore-subject lib\/bad.rb/);
    },
  );

  it("is only named when no subject is asked of it", () => {
    const { subjects, notices } = select(broken, ["Shop::Good"]);
    expect(subjects).toHaveLength(1);
    expect(notices).toEqual([expect.stringContaining("Left out lib/bad.rb")]);
  });

  it.each(["lib/bad.rb", "Shop::Bad"])("can be ignored as %s", (ignore) => {
    expect(names(broken, [], { ignoreSubjects: [ignore] })).toBe("Shop::Good#a");
  });

  it("is listed as far as it was recovered", () => {
    const { subjects } = listSubjects({ root: broken });
    expect(subjects.map(({ expression }) => expression)).toEqual(["Shop::Bad#a", "Shop::Bad#b", "Shop::Good#a"]);
  });

  it("is named as UTF-16 when it is", () => {
    const folder = project({ "lib/wide.rb": Buffer.from("\ufeffclass Wide; def a; end; end", "utf16le") });
    expect(() => select(folder, ["Wide"])).toThrow(/lib\/wide.rb.*UTF-16/);
  });
});
