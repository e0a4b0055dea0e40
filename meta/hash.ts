import { example } from "./support/example.js";

export default [
  example("{}", { "hash/nil": "nil" }),
  example("{ x: a, y: b }", {
    "hash/empty": "{}",
    "hash/drop-element": ["{ y: b }", "{ x: a }"],
    "variable/nil": ["{ x: nil, y: b }", "{ x: a, y: nil }"],
  }),
  example("{ **a }", { "hash/empty": "{}", "hash/unwrap": "a" }),
  example("{ a: }", { "hash/empty": "{}", "variable/nil": "{ a: nil }" }),
  example("run(a:, **b)", {
    "send/drop-keyword": "run(**b)",
    "send/drop-splat": "run(a:)",
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": "run(a: nil, **b)",
  }),
];
