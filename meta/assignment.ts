import { example, subject } from "./support/example.js";

export default [
  example("@x = a", { "assignment/drop": "a", "variable/nil": "@x = nil" }),
  example("a.x = b", { "assignment/drop": "b", "variable/nil": "a.x = nil" }),
  example("@x += a", { "assignment/operator": "@x -= a", "assignment/plain": "@x = a" }),
  example("@x ^= a", { "assignment/operator": ["@x &= a", "@x |= a"], "assignment/plain": "@x = a" }),
  example("a[b] ||= c", {
    "assignment/plain": "a[b] = c",
    "assignment/drop": "c",
    "variable/nil": ["a[nil] ||= c", "a[b] ||= nil"],
  }),
  example("a.x &&= b", { "assignment/plain": "a.x = b", "assignment/drop": "b", "variable/nil": "a.x &&= nil" }),
  example("@x, @y = a", {
    "assignment/drop": "a",
    "assignment/swap-targets": "@y, @x = a",
    "variable/nil": "@x, @y = nil",
  }),
  // Without its assignment, `x` would be a call of a method that does not exist.
  example("x = a; [x]", {
    "statement/remove": "x = a",
    "variable/nil": ["x = nil; [x]", "x = a; [nil]"],
    "array/empty": "x = a; []",
    "array/unwrap": "x = a; x",
  }),
  // Nothing reads `x`.
  example("x = a", { "variable/nil": "x = nil" }),
  subject("LIMIT = nil", {}),
  subject("ON = true", { "boolean/flip": "ON = false" }),
];
