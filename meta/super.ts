import { example, subject } from "./support/example.js";

export default [
  example("super", { "super/nil": "nil", "super/no-arguments": "super()" }),
  example("-super(b, a)", {
    "super/no-arguments": "-super()",
    "super/same-arguments": "-super",
    "operand/unary": "super(b, a)",
    "send/drop-argument": ["-super(a)", "-super(b)"],
    "variable/nil": ["-super(nil, a)", "-super(b, nil)"],
  }),
  // A bare `super` would pass exactly the same arguments.
  subject("def m(a, &b); super(a, &b); end", {
    "def/empty": "def m(a, &b); end",
    "def/raise": "def m(a, &b); raise; end",
    "super/nil": "def m(a, &b); nil; end",
    "send/drop-argument": "def m(a, &b); super(&b); end",
    "variable/nil": "def m(a, &b); super(nil, &b); end",
  }),
];
