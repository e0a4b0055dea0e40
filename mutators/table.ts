import type { NodeType } from "../src/ruby/nodes.js";
import { and } from "./and.js";
import { array, splat } from "./array.js";
import { assignment, conditionalAssignment, masgn, opAsgn } from "./assignment.js";
import { begin } from "./begin.js";
import { block } from "./block.js";
import { blockPass } from "./block-pass.js";
import { boolean } from "./boolean.js";
import { cases, when } from "./case.js";
import { matchWithLvasgn } from "./comparison.js";
import { def, optional } from "./def.js";
import { hash, kwargs } from "./hash.js";
import { conditional } from "./if.js";
import { index, indexasgn } from "./index.js";
import { jump, redoOrRetry } from "./jump.js";
import { forLoop, loop, postLoop } from "./loop.js";
import type { Mutator } from "./mutator.js";
import { float, int, suffixed } from "./number.js";
import { or } from "./or.js";
import * as pattern from "./pattern.js";
import { flipflop, range } from "./range.js";
import { regexp } from "./regexp.js";
import { ensure, resbody, rescue } from "./rescue.js";
import { send } from "./send.js";
import { dstr, str, xstr } from "./str.js";
import { explicitSuper, zsuper } from "./super.js";
import { dsym, sym } from "./sym.js";
import { constant, defined, ivar, self, variable } from "./variable.js";
import { yielding } from "./yield.js";

const LOCATION = "It says where the code is, and no other value is a likely mistake.";
const PARAMETER = "Without it every call fails, or the body reads a name that is gone.";
const DROPPED = "Its parent drops it.";
const CHANGED = "Its parent changes it.";
const DEFINITION = "It only holds or names definitions. The methods in it are subjects of their own.";
const HOOK = "It runs outside every test.";

/** The mutator of each node type, or the reason that it has none. */
export const MUTATORS: { readonly [T in NodeType]: Mutator<T> | string } = {
  nil: "Other nodes are changed to it, and it has no likely opposite.",
  true: boolean,
  false: boolean,
  self,
  __FILE__: LOCATION,
  __LINE__: LOCATION,
  __ENCODING__: LOCATION,
  int,
  float,
  rational: suffixed,
  complex: suffixed,
  str,
  dstr,
  xstr,
  sym,
  dsym,
  regexp,
  regopt: CHANGED,
  array,
  splat,
  hash,
  kwargs,
  pair: pattern.pair,
  kwsplat: DROPPED,
  irange: range,
  erange: range,

  lvar: variable,
  ivar,
  cvar: variable,
  gvar: variable,
  nth_ref: variable,
  back_ref: variable,
  const: constant,
  cbase: "`Name` and `::Name` differ only where a nearer constant hides the other, which a test cannot arrange.",
  "defined?": defined,

  lvasgn: assignment,
  ivasgn: assignment,
  cvasgn: assignment,
  gvasgn: assignment,
  casgn: assignment,
  masgn,
  mlhs: CHANGED,
  op_asgn: opAsgn,
  and_asgn: conditionalAssignment,
  or_asgn: conditionalAssignment,

  module: DEFINITION,
  class: DEFINITION,
  sclass: DEFINITION,
  def,
  defs: def,
  undef: DROPPED,
  alias: DROPPED,

  args: PARAMETER,
  arg: PARAMETER,
  optarg: optional,
  restarg: PARAMETER,
  kwarg: PARAMETER,
  kwoptarg: optional,
  kwrestarg: PARAMETER,
  kwnilarg: "It only turns one error into another.",
  blockarg: PARAMETER,
  blocknilarg: "It only refuses a block that the method would not call.",
  shadowarg: "It has no value, and only keeps a name local.",
  procarg0: PARAMETER,
  forward_arg: PARAMETER,

  send,
  csend: send,
  index,
  indexasgn,
  super: explicitSuper,
  zsuper,
  yield: yielding,
  lambda: CHANGED,
  block,
  numblock: block,
  itblock: block,
  block_pass: blockPass,
  forwarded_args: DROPPED,
  forwarded_restarg: DROPPED,
  forwarded_kwrestarg: DROPPED,

  begin,
  kwbegin: begin,
  and,
  or,
  if: conditional,
  case: cases,
  when,
  while: loop,
  until: loop,
  while_post: postLoop,
  until_post: postLoop,
  for: forLoop,
  return: jump,
  break: jump,
  next: jump,
  redo: redoOrRetry,
  retry: redoOrRetry,
  rescue,
  resbody,
  ensure,
  preexe: HOOK,
  postexe: HOOK,
  iflipflop: flipflop,
  eflipflop: flipflop,
  match_current_line: "Its regular expression is mutated.",
  match_with_lvasgn: matchWithLvasgn,

  case_match: cases,
  in_pattern: pattern.inPattern,
  if_guard: pattern.guard,
  unless_guard: pattern.guard,
  empty_else: DROPPED,
  match_pattern: pattern.matchPattern,
  match_pattern_p: pattern.matchPatternP,
  match_var: "It matches everything already.",
  match_rest: DROPPED,
  match_alt: pattern.matchAlt,
  match_as: pattern.matchAs,
  match_nil_pattern: DROPPED,
  pin: pattern.pin,
  array_pattern: pattern.arrayPattern,
  array_pattern_with_tail: pattern.arrayPattern,
  find_pattern: pattern.arrayPattern,
  hash_pattern: pattern.hashPattern,
  const_pattern: pattern.constPattern,
};
