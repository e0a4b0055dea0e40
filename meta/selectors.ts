import { example } from "./support/example.js";

export default [
  example("a.min", { "send/opposite": "a.max", "send/receiver": "a", "send/self": "self", "send/nil": "nil" }),
  example("a.flat_map(&b)", {
    "send/weaker": "a.map(&b)",
    "send/drop-block": "a.flat_map",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.pop", {
    "send/opposite": "a.shift",
    "send/weaker": "a.last",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.select(&b)", {
    "send/opposite": "a.reject(&b)",
    "send/drop-block": "a.select",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.map(&b)", {
    "send/weaker": "a.each(&b)",
    "send/drop-block": "a.map",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  // Where the value is not used, `map` is `each`.
  example("a.map(&b); nil", {
    "statement/remove": ["nil", "a.map(&b)"],
    "send/drop-block": "a.map; nil",
    "send/receiver": "a; nil",
    "send/self": "self; nil",
  }),
  example("a.fetch(b)", {
    "send/weaker": "a[b]",
    "send/receiver": "a",
    "send/argument": "b",
    "send/drop-argument": "a.fetch",
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": "a.fetch(nil)",
  }),
  example("a.dig(b, c)", {
    "send/weaker": "a[b][c]",
    "send/receiver": "a",
    "send/drop-argument": ["a.dig(c)", "a.dig(b)"],
    "send/self": "self",
    "send/nil": "nil",
    "variable/nil": ["a.dig(nil, c)", "a.dig(b, nil)"],
  }),
];
