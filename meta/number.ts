import { example } from "./support/example.js";

export default [
  example("5", {
    "number/zero": "0",
    "number/one": "1",
    "number/increment": "6",
    "number/decrement": "4",
    "number/negate": "-5",
  }),
  example("0", { "number/one": "1", "number/decrement": "-1" }),
  example("1", { "number/zero": "0", "number/increment": "2", "number/negate": "-1" }),
  example("-1", { "number/zero": "0", "number/one": "1", "number/decrement": "-2" }),
  example("1.1", {
    "number/zero": "0.0",
    "number/one": "1.0",
    "number/increment": "2.1",
    "number/decrement": "0.1",
    "number/negate": "-1.1",
  }),
  example("3r", {
    "number/zero": "0r",
    "number/one": "1r",
    "number/increment": "4r",
    "number/decrement": "2r",
    "number/negate": "-3r",
  }),
  example("2i", { "number/zero": "0i", "number/one": "1i", "number/increment": "3i", "number/negate": "-2i" }),
];
