import { example } from "./support/example.js";

export default [
  example("[]", { "array/fill": "[nil]" }),
  example("[a]", { "array/empty": "[]", "array/unwrap": "a", "variable/nil": "[nil]" }),
  example("[a, b]", {
    "array/empty": "[]",
    "array/drop-element": ["[b]", "[a]"],
    "variable/nil": ["[nil, b]", "[a, nil]"],
  }),
  example("[*a]", { "array/empty": "[]", "splat/unwrap": "[a]" }),
  example("%i[x y]", {
    "array/empty": "[]",
    "array/drop-element": ["%i[y]", "%i[x]"],
    "symbol/rename": ["%i[changeling y]", "%i[x changeling]"],
  }),
];
