import { example } from "./support/example.js";

export default [
  example("@x = nil; a", { "statement/remove": ["a", "@x = nil"], "variable/nil": "@x = nil; nil" }),
  // Nothing uses the value of `1`, and it has no effect.
  example("1; a", { "statement/remove": "1", "variable/nil": "1; nil" }),
  // The last statement is not removed, because the assignment before it returns the same value.
  example("@x = a; @x", {
    "statement/remove": "@x",
    "variable/nil": ["@x = nil; @x", "@x = a; nil"],
    "strict/reader": "@x = a; x",
  }),
  example("run((@x = nil; a))", {
    "statement/remove": ["run((a))", "run((@x = nil))"],
    "send/argument": "@x = nil; a",
    "send/drop-argument": "run()",
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": "run((@x = nil; nil))",
  }),
];
