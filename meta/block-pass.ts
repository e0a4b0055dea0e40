import { example } from "./support/example.js";

export default [
  example("a.sum(&:first)", {
    "send/opposite": "a.sum(&:last)",
    "send/drop-block": "a.sum",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.sum(&:round)", {
    "send/weaker": ["a.sum(&:floor)", "a.sum(&:ceil)"],
    "send/drop-block": "a.sum",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
];
