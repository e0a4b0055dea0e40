import { example } from "./support/example.js";

export default [
  example("true", { "boolean/flip": "false" }),
  example("false", { "boolean/flip": "true" }),
  example("nil", {}),
];
