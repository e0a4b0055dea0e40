import { example } from "./support/example.js";

export default [
  example("case a when X then b else c end", {
    "case/promote": ["b", "c"],
    "case/drop-else": "case a when X then b end",
    "case/empty-branch": "case a when X then else c end",
    "variable/nil": [
      "case nil when X then b else c end",
      "case a when X then nil else c end",
      "case a when X then b else nil end",
    ],
  }),
  example("case a when X, Y then b when Z then c end", {
    "case/promote": ["b", "c"],
    "case/drop-branch": ["case a when Z then c end", "case a when X, Y then b end"],
    "case/drop-condition": ["case a when Y then b when Z then c end", "case a when X then b when Z then c end"],
    "variable/nil": [
      "case nil when X, Y then b when Z then c end",
      "case a when X, Y then nil when Z then c end",
      "case a when X, Y then b when Z then nil end",
    ],
  }),
  example("case a when X then b end", {
    "case/promote": "b",
    "case/drop-branch": "nil",
    "variable/nil": ["case nil when X then b end", "case a when X then nil end"],
  }),
];
