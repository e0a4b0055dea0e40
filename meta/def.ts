import { subject } from "./support/example.js";

export default [
  subject("def m; true; end", {
    "def/empty": "def m; end",
    "def/raise": "def m; raise; end",
    "def/super": "def m; super; end",
    "boolean/flip": "def m; false; end",
  }),
  subject("def self.m = true", {
    "def/empty": "def self.m = nil",
    "def/raise": "def self.m = raise",
    "def/super": "def self.m = super",
    "boolean/flip": "def self.m = false",
  }),
  subject("def m; end", { "def/raise": "def m; raise; end", "def/super": "def m; super; end" }),
  subject("def m(a = :x); a; end", {
    "def/empty": "def m(a = :x); end",
    "def/raise": "def m(a = :x); raise; end",
    "def/super": "def m(a = :x); super; end",
    "parameter/required": "def m(a); a; end",
    "parameter/nil-default": "def m(a = nil); a; end",
    "parameter/always-default": "def m(a = :x); a = :x; a; end",
    "symbol/rename": "def m(a = :changeling); a; end",
    "variable/nil": "def m(a = :x); nil; end",
  }),
  subject("def m(a: nil); end", {
    "def/raise": "def m(a: nil); raise; end",
    "def/super": "def m(a: nil); super; end",
    "parameter/required": "def m(a:); end",
  }),
  // Nothing reads the default.
  subject("def m(a = 5); end", {
    "def/raise": "def m(a = 5); raise; end",
    "def/super": "def m(a = 5); super; end",
    "parameter/required": "def m(a); end",
  }),
  subject("define_method(:m) { true }", {
    "def/empty": "define_method(:m) {}",
    "def/raise": "define_method(:m) { raise }",
    "boolean/flip": "define_method(:m) { false }",
  }),
  // `new` ignores the return value of `initialize`, and an instance variable starts as nil.
  subject("def initialize; @x = nil; self; end", {
    "def/empty": "def initialize; end",
    "def/raise": "def initialize; raise; end",
    "def/super": "def initialize; super; end",
  }),
];
