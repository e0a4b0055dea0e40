import { example } from "./support/example.js";

export default [
  example("a in X | Y", {
    "pattern/true": "true",
    "pattern/false": "false",
    "pattern/drop-alternative": ["a in X", "a in Y"],
    "variable/nil": "nil in X | Y",
  }),
  example("a in [X, ^b]", {
    "pattern/true": "true",
    "pattern/false": "false",
    "pattern/wildcard": "a in [_, ^b]",
    "pattern/drop-element": ["a in [^b]", "a in [X]"],
    "pattern/unpin": "a in [X, b]",
    "variable/nil": "nil in [X, ^b]",
  }),
  example("a in X(y)", {
    "pattern/true": "true",
    "pattern/false": "false",
    "pattern/drop-constant": "a in [y]",
    "pattern/wildcard": "a in X",
    "pattern/drop-element": "a in X()",
    "variable/nil": "nil in X(y)",
  }),
  // A key is never renamed, and a key whose local variable is read is not dropped.
  example("a => {x: X, y:}; y", {
    "statement/remove": "a => {x: X, y:}",
    "pattern/drop-element": "a => {y:}; y",
    "pattern/wildcard": "a => {x: _, y:}; y",
    "variable/nil": ["nil => {x: X, y:}; y", "a => {x: X, y:}; nil"],
  }),
  example("a in [*, X => x, *]", {
    "pattern/true": "true",
    "pattern/false": "false",
    "pattern/wildcard": "a in [*, x, *]",
    "variable/nil": "nil in [*, X => x, *]",
  }),
  example("case a; in X if b then nil end", {
    "pattern/wildcard": "case a; in _ if b then nil end",
    "pattern/drop-guard": "case a; in X then nil end",
    "pattern/negate-guard": "case a; in X unless b then nil end",
    "case/promote": "nil",
    "variable/nil": "case nil; in X if b then nil end",
  }),
  // Ruby does not allow binding a variable inside `a | b`.
  example("a in X | ^b", {
    "pattern/true": "true",
    "pattern/false": "false",
    "pattern/drop-alternative": ["a in X", "a in ^b"],
    "pattern/unpin": "a in X | _",
    "variable/nil": "nil in X | ^b",
  }),
];
