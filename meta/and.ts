import { example } from "./support/example.js";

export default [
  example("a && b", {
    "and/left": "a",
    "and/right": "b",
    "and/or": "a || b",
    "and/nil": "nil",
    "variable/nil": ["nil && b", "a && nil"],
  }),
  // In a condition, replacing an operand with nil would duplicate a forced branch, or the other operand alone.
  example("c if a && b", {
    "and/left": "c if a",
    "and/right": "c if b",
    "and/or": "c if a || b",
    "if/true": "c if true",
    "if/false": "c if false",
    "if/negate": "c if !(a && b)",
    "if/promote": "c",
    "variable/nil": "nil if a && b",
  }),
];
