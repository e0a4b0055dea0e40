import { example } from "./support/example.js";

export default [
  example("a - b", {
    "arithmetic/swap": "a + b",
    "operand/order": "b - a",
    "operand/left": "a",
    "operand/right": "b",
    "send/nil": "nil",
  }),
  example("a + b", { "arithmetic/swap": "a - b", "operand/left": "a", "operand/right": "b", "send/nil": "nil" }),
  example("a * b", { "arithmetic/swap": "a / b", "operand/left": "a", "operand/right": "b", "send/nil": "nil" }),
  example("a / b", {
    "arithmetic/swap": "a * b",
    "operand/order": "b / a",
    "operand/left": "a",
    "operand/right": "b",
    "send/nil": "nil",
  }),
  example("a % b", {
    "arithmetic/swap": "a / b",
    "operand/order": "b % a",
    "operand/left": "a",
    "operand/right": "b",
    "send/nil": "nil",
  }),
  example("a ** b", {
    "arithmetic/swap": "a * b",
    "operand/order": "b ** a",
    "operand/left": "a",
    "operand/right": "b",
    "send/nil": "nil",
  }),
  example("a & b", { "bitwise/swap": "a | b", "operand/left": "a", "operand/right": "b", "send/nil": "nil" }),
  example("a ^ b", {
    "bitwise/swap": ["a & b", "a | b"],
    "operand/left": "a",
    "operand/right": "b",
    "send/nil": "nil",
  }),
  example("a >> b", {
    "bitwise/swap": "a << b",
    "operand/order": "b >> a",
    "operand/left": "a",
    "operand/right": "b",
    "send/nil": "nil",
  }),
  example("a <=> b", { "operand/order": "b <=> a", "operand/left": "a", "operand/right": "b", "send/nil": "nil" }),
  // The order matters when strings are joined, and strings have no `-`.
  example('a + "s"', {
    "operand/order": '"s" + a',
    "operand/left": "a",
    "operand/right": '"s"',
    "send/nil": "nil",
    "string/empty": 'a + ""',
  }),
];
