import { example } from "./support/example.js";

export default [
  example("retrying { a }", {
    "block/empty": "retrying {}",
    "block/unwrap": "a",
    "send/drop-block": "retrying",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.sum { |x| x }", {
    "block/empty": "a.sum { |x| }",
    "send/drop-block": "a.sum",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.sum { _1 }", {
    "block/empty": "a.sum {}",
    "send/drop-block": "a.sum",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("-> { a }", { "block/empty": "-> {}", "send/nil": "nil" }),
  // Only a race shows that a lock is missing.
  example("a.synchronize { b }", {
    "block/empty": "a.synchronize {}",
    "send/drop-block": "a.synchronize",
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
];
