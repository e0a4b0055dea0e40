import { example } from "./support/example.js";

export default [
  example("a == b", {
    "strict/equality": ["a.eql?(b)", "a.equal?(b)"],
    "comparison/negate": "a != b",
    "comparison/true": "true",
    "comparison/false": "false",
    "variable/nil": "a == nil",
  }),
  example("a != b", {
    "strict/equality": ["!a.eql?(b)", "!a.equal?(b)"],
    "comparison/negate": "a == b",
    "comparison/true": "true",
    "comparison/false": "false",
    "variable/nil": "a != nil",
  }),
  // A symbol equals only itself.
  example("a == :x", {
    "comparison/negate": "a != :x",
    "comparison/true": "true",
    "comparison/false": "false",
    "symbol/rename": "a == :changeling",
  }),
  example("a.is_a?(X)", {
    "strict/class": "a.instance_of?(X)",
    "send/receiver": "a",
    "send/argument": "X",
    "send/drop-argument": "a.is_a?",
    "send/self": "self",
    "send/nil": "nil",
    "constant/nil": "a.is_a?(nil)",
  }),
  example("a.to_i", {
    "strict/conversion": ["a.to_int", "Integer(a)"],
    "send/receiver": "a",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("a.to_s", { "strict/conversion": "a.to_str", "send/receiver": "a", "send/self": "self", "send/nil": "nil" }),
  example("send(*a)", {
    "strict/visibility": "public_send(*a)",
    "send/drop-splat": "send()",
    "splat/unwrap": "send(a)",
    "send/self": "self",
    "send/nil": "nil",
  }),
  example("!(a =~ b)", {
    "strict/predicate": "!a.match?(b)",
    "not/drop": "a =~ b",
    "not/true": "true",
    "not/false": "false",
    "comparison/negate": "!(a !~ b)",
    "variable/nil": "!(a =~ nil)",
  }),
];
