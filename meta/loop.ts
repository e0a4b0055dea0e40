import { example } from "./support/example.js";

export default [
  example("while a do step end", {
    "loop/never": "while false do step end",
    "loop/negate": "until a do step end",
    "loop/empty": "while a do end",
    "loop/once": "if a then step end",
  }),
  example("step until a", {
    "loop/never": "step until true",
    "loop/negate": "step while a",
    "loop/empty": "nil until a",
    "loop/once": "step unless a",
  }),
  example("begin step end while a", {
    "loop/once": "begin step end while false",
    "loop/negate": "begin step end until a",
    "loop/test-first": "while a do step end",
    "send/nil": "begin nil end while a",
  }),
  example("for x in a do step end", {
    "loop/never": "for x in [] do step end",
    "loop/empty": "for x in a do end",
    "variable/nil": "for x in nil do step end",
  }),
];
