import { example } from "./support/example.js";

export default [
  example("a ? b : c", {
    "if/true": "true ? b : c",
    "if/false": "false ? b : c",
    "if/negate": "!a ? b : c",
    "if/promote": ["b", "c"],
    "variable/nil": ["a ? nil : c", "a ? b : nil"],
  }),
  example("b unless a", {
    "if/true": "b unless true",
    "if/false": "b unless false",
    "if/negate": "b unless !a",
    "if/promote": "b",
    "variable/nil": "nil unless a",
  }),
  // There is no `if/negate`, because the comparison's own mutator already negates it.
  example("c if a < b", {
    "if/true": "c if true",
    "if/false": "c if false",
    "if/promote": "c",
    "comparison/boundary": "c if a <= b",
    "comparison/negate": "c if a >= b",
    "variable/nil": "nil if a < b",
  }),
];
