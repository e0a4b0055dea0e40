import { example } from "./support/example.js";

export default [
  example("yield a", {
    "yield/nil": "nil",
    "yield/argument": "a",
    "send/drop-argument": "yield",
    "variable/nil": "yield nil",
  }),
  example("yield", { "yield/nil": "nil" }),
];
