import { example } from "./support/example.js";

export default [
  example("a <= b", {
    "comparison/boundary": "a < b",
    "comparison/equal": "a == b",
    "comparison/negate": "a > b",
    "comparison/true": "true",
    "comparison/false": "false",
  }),
  example("a >= b", {
    "comparison/boundary": "a > b",
    "comparison/equal": "a == b",
    "comparison/negate": "a < b",
    "comparison/true": "true",
    "comparison/false": "false",
  }),
  example("a < b", {
    "comparison/boundary": "a <= b",
    "comparison/negate": "a >= b",
    "comparison/true": "true",
    "comparison/false": "false",
  }),
  example("a > b", {
    "comparison/boundary": "a >= b",
    "comparison/negate": "a <= b",
    "comparison/true": "true",
    "comparison/false": "false",
  }),
  example("a === b", {
    "comparison/negate": "!(a === b)",
    "comparison/true": "true",
    "comparison/false": "false",
    "variable/nil": "a === nil",
  }),
  example("a =~ b", {
    "comparison/negate": "a !~ b",
    "comparison/true": "true",
    "comparison/false": "false",
    "variable/nil": "a =~ nil",
  }),
  example("/(?<x>.)/ =~ a", {
    "comparison/negate": "!(/(?<x>.)/ =~ a)",
    "comparison/true": "true",
    "comparison/false": "false",
    "regexp/nothing": "/(?!)/ =~ a",
    "regexp/everything": "// =~ a",
  }),
];
