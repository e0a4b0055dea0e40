import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { parse } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { subjectsOf } from "../../../src/subjects/find.js";

function subjects(code, options) {
  const file = parse(sourceOf(code, "a.rb"));
  expect(file.diagnostics).toEqual([]);
  return subjectsOf(file, options);
}

const names = (code, options) => subjects(code, options).map((subject) => subject.expression);

/** For each `Foo#bar` or `Foo.bar`, its visibility once Ruby has loaded the code. */
function askRuby(code, expressions) {
  const probe = `
    ARGV.each do |expression|
      scope, mark, name = expression.partition(/[#.]/)
      owner = mark == "." ? Object.const_get(scope).singleton_class : Object.const_get(scope)
      puts "#{%w[public protected private].find { |v| owner.send("#{v}_method_defined?", name) }} #{expression}"
    end`;
  return execFileSync("ruby", ["--disable=gems", "-W0", "-e", code, "-e", probe, ...expressions], { encoding: "utf8" })
    .trim()
    .split("\n");
}

describe("methods are named and visible as in Ruby", () => {
  it.each([
    [
      "singleton methods",
      `class A; def a; end; def self.b; end; def A.c; end; class << self; def d; end; end; end
      class << A; def e; end; end; def A.f; end`,
      "public A#a, public A.b, public A.c, public A.d, public A.e, public A.f",
    ],
    [
      "nested, compact and reopened namespaces",
      `module A; module B; end; class B::C; def a; end; end; class ::D; def b; end; end; end
      class A::B::C; def c; end; end; module A; class A::E; def d; end; end; class D::F; def e; end; end; end`,
      "public A::B::C#a, public D#b, public A::B::C#c, public A::E#d, public D::F#e",
    ],
    [
      "a singleton method of an outer or a core class",
      `module A; class B; def A.a; end; def String.b; end; class << B; def c; end; end; end; end`,
      "public A.a, public String.b, public A::B.c",
    ],
    [
      "sections",
      `class A; def a; end; private; def b; end; def self.c; end; class B; def d; end; end; def e; end
      protected; def f; end; public; def g; end; private; end; class A; def h; end; end`,
      "public A#a, private A#b, public A.c, public A::B#d, private A#e, protected A#f, public A#g, public A#h",
    ],
    [
      "names and inline",
      `class A; def a; end; def b; end; def c; end; def d; end; private :a, "b"; protected(*%i[c]); send(:private, [:d])
      private def e; end; private attr_reader :x; def f; end; end; class A; public :a; end`,
      "public A#a, private A#b, protected A#c, private A#d, private A#e, public A#f",
    ],
    [
      "a wrapper between",
      `class A; def self.memo(name) = name; private memo def a; end; end`,
      "public A.memo, private A#a",
    ],
    [
      "class methods",
      `class A; def self.a; end; def a; end; private_class_method :a; private_class_method def self.b; end
      class << self; def c; end; private; def d; end; def e; end; end; def f; end; public_class_method :e; end; A.private_class_method :c`,
      "private A.a, public A#a, private A.b, private A.c, private A.d, public A.e, public A#f",
    ],
    [
      "module_function",
      `module A; def a; end; def b; end; module_function :b; module_function def c; end; module_function
      def d; end; def e; end; private_class_method :e; private; def f; end; end`,
      "public A#a, public A.b, public A.c, public A.d, private A.e, private A#f",
    ],
    [
      "extend self",
      `module A; def a; end; private; def b; end; end; module A; extend self; def c; end; class B; def d; end; end; end`,
      "public A.a, private A.b, public A.c, public A::B#d",
    ],
    [
      "classes made by a call",
      `module A; private; B = Struct.new(:x) do def a; end; def self.b; end; private; def c; end; end
      C = Class.new(B) { def d; end }; D = Module.new { def e; end }; class E < Struct.new(:x) { def f; end }; end; end`,
      "public A::B#a, public A::B.b, private A::B#c, public A::C#d, public A::D#e, public A::E#f",
    ],
    [
      "evals",
      `class A; private; class_eval { def a; end }; singleton_class.class_eval { def b; end }; end
      A.class_exec { private; def c; end }; A.instance_eval { def d; end }; module B; String.class_eval { def e; end }; end`,
      "public A#a, public A.b, private A#c, public A.d, public String#e",
    ],
    ["the top level", "def a; end; public; def b; end", "private Object#a, public Object#b"],
    [
      "methods that are always private",
      "class A; def initialize; end; def respond_to_missing?(*) = false; def self.initialize; end; end",
      "private A#initialize, private A#respond_to_missing?, public A.initialize",
    ],
    [
      "conditions",
      "class A; if true then def a; end end; begin; def b; end; rescue; end; private if true; def c; end; end",
      "public A#a, public A#b, private A#c",
    ],
    [
      "define_method",
      `class A; define_method(:a) { 1 }; define_singleton_method("b") { _1 }; private define_method(:c) { 1 }
      define_method :d, -> { 1 }; class << self; define_method(:e) { 1 }; end; private; define_method(:f) { 1 }; end; A.send(:define_method, :g) { 1 }`,
      "public A#a, public A.b, private A#c, public A#d, public A.e, private A#f, public A#g",
    ],
  ])("%s", (_, code, expected) => {
    const found = subjects(code);
    expect(found.map(({ visibility, expression }) => `${visibility} ${expression}`)).toEqual(expected.split(", "));
    expect(
      askRuby(
        code,
        found.map((subject) => subject.expression),
      ),
    ).toEqual(expected.split(", "));
  });
});

it("finds the methods of Data.define, a refinement and a concern", () => {
  expect(names("A = Data.define(:x) { def a; end }")).toEqual(["A#a"]);
  expect(names("module A; refine(Integer) { def a; end }; end")).toEqual(["A#a"]);
  expect(names("module A; class_methods { def a; end }; included { def b; end }; end")).toEqual(["A.a", "A#b"]);
});

it("keeps a computed name as an interpolation", () => {
  const code =
    'class A; X.each { |n| define_method("#{n}_price") { 1 }; define_method(n) { 2 }; define_method(:"#{ n.a }?") { 3 } }; end';
  expect(names(code)).toEqual(["A##{n}_price", "A##{n}", "A##{n.a}?"]);
});

it("makes two subjects of two definitions, and none of what a subject holds", () => {
  const found = subjects("class A\ndef a; def b; end; define_method(:c) {}; end\nprivate :a\ndef a; end\nend");
  expect(found.map(({ expression, line, visibility }) => [expression, line, visibility])).toEqual([
    ["A#a", 2, "private"],
    ["A#a", 4, "public"],
  ]);
});

it("finds constants, but not those that name a class or a type", () => {
  const found = subjects(`X = 1; module A; B = 2; A::C = 3; ::D = 4; private_constant :B
    E = Struct.new(:x) { F = 5 }; G = Class.new(StandardError); H = T.type_alias { String }; end`);
  expect(found.map(({ kind, visibility, expression }) => `${visibility} ${kind} ${expression}`)).toEqual([
    "public constant X",
    "private constant A::B",
    "public constant A::C",
    "public constant D",
    "public constant A::F",
  ]);
});

it("gives a sig to the method below it, outside the node that is mutated", () => {
  const [a, b] = subjects("class A\nsig { void }\nprivate def a; end\ndef b; end\nend", { macros: ["sig"] });
  expect([a.expression, a.node.type, a.line, a.signature.loc.expression.line]).toEqual(["A#a", "def", 3, 2]);
  expect(b.signature).toBeUndefined();
});

it("finds the macros that are declared, in class bodies only", () => {
  const macros = ["validates", "has_many", (call, scope) => scope === "A" && call.method.startsWith("before_")];
  const code = `validates :top; class A; validates :a; other :b; x.validates :c; before_save { 1 }; with_options(a: 1) { validates :d }
    has_many(:pages) { def long; end }; def a = validates(:e); end; class B; before_save :f; end`;
  expect(subjects(code, { macros }).map(({ expression, node }) => `${expression} ${node.type}`)).toEqual([
    "A@validates send",
    "A@before_save block",
    "A@validates send",
    "A@has_many send",
    "A#long def",
    "A#a def",
  ]);
});
