import { example } from "./support/example.js";

export default [
  example("a", { "variable/nil": "nil" }),
  example("@name", { "variable/nil": "nil", "strict/reader": "name" }),
  example("[@@x, $1]", {
    "variable/nil": ["[nil, $1]", "[@@x, nil]"],
    "array/empty": "[]",
    "array/drop-element": ["[$1]", "[@@x]"],
  }),
  example("X::Y", { "constant/nil": "nil" }),
  example("self", { "self/nil": "nil" }),
  example("defined?(@x)", { "defined/true": "true", "defined/nil": "nil" }),
];
