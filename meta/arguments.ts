import { example, subject } from "./support/example.js";

export default [
  example("run(a, b)", {
    "send/drop-argument": ["run(b)", "run(a)"],
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": ["run(nil, b)", "run(a, nil)"],
  }),
  example("run(key: a)", {
    "send/drop-keyword": "run()",
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": "run(key: nil)",
  }),
  example("run(*a, **b, &c)", {
    "send/drop-splat": ["run(**b, &c)", "run(*a, &c)"],
    "send/drop-block": "run(*a, **b)",
    "splat/unwrap": "run(a, **b, &c)",
    "send/self": "self",
    "send/nil": "nil",
  }),
  subject("def m(...); run(...); end", {
    "def/empty": "def m(...); end",
    "def/raise": "def m(...); raise; end",
    "def/super": "def m(...); super; end",
    "send/drop-splat": "def m(...); run(); end",
    "send/self": "def m(...); self; end",
    "send/nil": "def m(...); nil; end",
  }),
  subject("def m(&); run(&); end", {
    "def/empty": "def m(&); end",
    "def/raise": "def m(&); raise; end",
    "def/super": "def m(&); super; end",
    "send/drop-block": "def m(&); run(); end",
    "send/self": "def m(&); self; end",
    "send/nil": "def m(&); nil; end",
  }),
];
