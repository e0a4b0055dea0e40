import { example } from "./support/example.js";

export default [
  example("a && return; b", {
    "jump/drop": "a && nil; b",
    "statement/remove": ["b", "a && return"],
    "and/left": "a; b",
    "and/right": "return; b",
    "and/or": "a || return; b",
    "variable/nil": ["nil && return; b", "a && return; nil"],
  }),
  // In last position, `return a` is `a`.
  example("return a", { "variable/nil": "return nil" }),
  example("return a, b", {
    "array/drop-element": ["return b", "return a"],
    "variable/nil": ["return nil, b", "return a, nil"],
  }),
  example("loop { break }", {
    "jump/drop": "loop { nil }",
    "jump/swap": "loop { next }",
    "block/empty": "loop {}",
    "send/drop-block": "loop",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.sum { next b }", {
    "jump/swap": "a.sum { break b }",
    "block/empty": "a.sum {}",
    "send/drop-block": "a.sum",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": "a.sum { next nil }",
  }),
  example("begin a; rescue; b or retry; end", {
    "jump/drop": "begin a; rescue; b or nil; end",
    "rescue/drop-clause": "begin a; end",
    "rescue/empty": "begin a; rescue; nil; end",
    "or/left": "begin a; rescue; b; end",
    "or/right": "begin a; rescue; retry; end",
    "or/and": "begin a; rescue; b and retry; end",
    "variable/nil": "begin nil; rescue; b or retry; end",
  }),
];
