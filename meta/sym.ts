import { example } from "./support/example.js";

export default [
  example(":name", { "symbol/rename": ":changeling" }),
  example(':"x#{a}"', {
    "symbol/rename": ":changeling",
    "string/drop-text": ':"#{a}"',
    "string/drop-interpolation": ":x",
  }),
];
