import { example } from "./support/example.js";

export default [
  example("!a", { "not/drop": "a", "not/true": "true", "not/false": "false" }),
  example("!!a", { "not/drop": ["!a", "a"], "not/true": "true", "not/false": "false" }),
  example("-a", { "operand/unary": "a" }),
  example("~a", { "operand/unary": "a" }),
  // Without `# frozen_string_literal: true`, the literal is not frozen.
  example('+"x"', { "string/empty": '+""' }),
];
