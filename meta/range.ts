import { example } from "./support/example.js";

export default [
  example("a..b", { "range/exclusive": "a...b", "range/drop-start": "(..b)", "range/drop-end": "(a..)" }),
  example("a...b", { "range/inclusive": "a..b", "range/drop-start": "(...b)", "range/drop-end": "(a...)" }),
  // An endless range that is promoted keeps its parentheses.
  example("(a..) if b", {
    "if/true": "(a..) if true",
    "if/false": "(a..) if false",
    "if/negate": "(a..) if !b",
    "if/promote": "(a..)",
  }),
  // In a slice, `b..-1` is `b..`.
  example("a[b..-1]", {
    "index/receiver": "a",
    "index/nil": "nil",
    "range/exclusive": "a[b...-1]",
    "range/drop-start": "a[..-1]",
    "number/zero": "a[b..0]",
    "number/one": "a[b..1]",
    "number/decrement": "a[b..-2]",
  }),
  example("nil if a..b", {
    "flipflop/swap": "nil if a...b",
    "if/true": "nil if true",
    "if/false": "nil if false",
    "if/negate": "nil if !(a..b)",
    "if/promote": "nil",
    "variable/nil": ["nil if nil..b", "nil if a..nil"],
  }),
  // `b if (a..)` would be a flip-flop.
  example("b if (a..).none?", {
    "if/true": "b if true",
    "if/false": "b if false",
    "if/negate": "b if !(a..).none?",
    "if/promote": "b",
    "send/opposite": "b if (a..).any?",
    "variable/nil": "nil if (a..).none?",
  }),
];
