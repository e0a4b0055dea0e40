import { example } from "./support/example.js";

export default [
  example("a || b", {
    "or/left": "a",
    "or/right": "b",
    "or/and": "a && b",
    "or/nil": "nil",
    "variable/nil": "a || nil",
  }),
  example("a || false", {
    "or/left": "a",
    "or/right": "false",
    "or/and": "a && false",
    "or/nil": "nil",
    "boolean/flip": "a || true",
  }),
];
