import type { Node, NodeType } from "../nodes.js";
import { logical } from "./and.js";
import { arg, args, kwarg, optarg, procarg0 } from "./args.js";
import { array, blockPass, kwsplat, splat } from "./array.js";
import { casgn, masgn, mlhs, opAsgn, variableAssignment } from "./assignment.js";
import { begin, hook, kwbegin } from "./begin.js";
import { block } from "./block.js";
import { caseOf, guard, inPattern, when } from "./case.js";
import { alias, classOf, def, module, sclass, undef } from "./def.js";
import { defined } from "./defined.js";
import { dstr } from "./dstr.js";
import { hash, pair } from "./hash.js";
import { conditional } from "./if.js";
import { jump, keywordCall } from "./jump.js";
import type { Context, Emitter, Layout } from "./layout.js";
import { fixed, keyword, number } from "./literal.js";
import { constPattern, listPattern, matchAlt, matchAs, matchPattern, matchRest, matchVar, pin } from "./pattern.js";
import { range } from "./range.js";
import { matchCurrentLine, matchWithLvasgn, regexp, regopt } from "./regexp.js";
import { ensure, resbody, rescue } from "./rescue.js";
import { index, send } from "./send.js";
import { CLOSED, ENCLOSED, isPattern, RANK, slot } from "./slot.js";
import { str, sym } from "./str.js";
import { constant, nthRef, variable } from "./variable.js";
import { forLoop, loop, postLoop } from "./while.js";

const EMITTERS: { readonly [T in NodeType]: Emitter<T> } = {
  nil: keyword,
  true: keyword,
  false: keyword,
  self: keyword,
  __FILE__: keyword,
  __LINE__: keyword,
  __ENCODING__: keyword,
  int: number,
  float: number,
  rational: number,
  complex: number,
  str,
  dstr,
  xstr: dstr,
  dsym: dstr,
  sym,
  regexp,
  regopt,
  array,
  splat,
  hash,
  kwargs: hash,
  pair,
  kwsplat,
  irange: range,
  erange: range,
  lvar: variable,
  ivar: variable,
  cvar: variable,
  gvar: variable,
  back_ref: variable,
  nth_ref: nthRef,
  const: constant,
  cbase: fixed("::"),
  "defined?": defined,
  lvasgn: variableAssignment,
  ivasgn: variableAssignment,
  cvasgn: variableAssignment,
  gvasgn: variableAssignment,
  casgn,
  masgn,
  mlhs,
  op_asgn: opAsgn,
  and_asgn: opAsgn,
  or_asgn: opAsgn,
  module,
  class: classOf,
  sclass,
  def,
  defs: def,
  undef,
  alias,
  args,
  arg,
  restarg: arg,
  kwrestarg: arg,
  blockarg: arg,
  shadowarg: arg,
  optarg,
  kwarg,
  kwoptarg: kwarg,
  kwnilarg: fixed("**nil"),
  blocknilarg: fixed("&nil"),
  procarg0,
  forward_arg: fixed("..."),
  send,
  csend: send,
  index,
  indexasgn: index,
  super: keywordCall,
  zsuper: keywordCall,
  yield: keywordCall,
  lambda: fixed("->"),
  block,
  numblock: block,
  itblock: block,
  block_pass: blockPass,
  forwarded_args: fixed("..."),
  forwarded_restarg: fixed("*"),
  forwarded_kwrestarg: fixed("**"),
  begin,
  kwbegin,
  and: logical,
  or: logical,
  if: conditional,
  case: caseOf,
  when,
  while: loop,
  until: loop,
  while_post: postLoop,
  until_post: postLoop,
  for: forLoop,
  return: jump,
  break: jump,
  next: jump,
  redo: keyword,
  retry: keyword,
  rescue,
  resbody,
  ensure,
  preexe: hook,
  postexe: hook,
  iflipflop: range,
  eflipflop: range,
  match_current_line: matchCurrentLine,
  match_with_lvasgn: matchWithLvasgn,
  case_match: caseOf,
  in_pattern: inPattern,
  if_guard: guard,
  unless_guard: guard,
  empty_else: fixed(""),
  match_pattern: matchPattern,
  match_pattern_p: matchPattern,
  match_var: matchVar,
  match_rest: matchRest,
  match_alt: matchAlt,
  match_as: matchAs,
  match_nil_pattern: fixed("**nil"),
  pin,
  array_pattern: listPattern,
  array_pattern_with_tail: listPattern,
  find_pattern: listPattern,
  hash_pattern: listPattern,
  const_pattern: constPattern,
};

const ENCLOSED_PATTERN = slot(RANK.sequence, CLOSED, "pattern");

/** The node's layout, whether or not it fits its slot. */
export function emit(node: Node, at: Context): Layout {
  return (EMITTERS[node.type] as Emitter<NodeType>)(node, at);
}

export function fits(layout: Layout, at: Context): boolean {
  return layout.fits ?? layout.rank >= at.slot.rank;
}

/** The node's layout inside parentheses. */
export function enclose(node: Node, at: Context): Layout {
  const inside = emit(node, { ...at, slot: isPattern(at.slot) ? ENCLOSED_PATTERN : ENCLOSED, inOriginalSlot: false });
  return { rank: RANK.primary, parts: ["(", ...inside.parts, ")"] };
}
