import { example } from "./support/example.js";

export default [
  example("a[b]", {
    "index/receiver": "a",
    "index/key": "b",
    "index/nil": "nil",
    "strict/fetch": "a.fetch(b)",
    "variable/nil": "a[nil]",
  }),
  example("a[b, c]", {
    "index/receiver": "a",
    "index/nil": "nil",
    "send/drop-argument": ["a[c]", "a[b]"],
    "variable/nil": ["a[nil, c]", "a[b, nil]"],
  }),
  example("a[b] = c", { "index/drop-write": "c", "variable/nil": ["a[nil] = c", "a[b] = nil"] }),
];
