import type { SourceMap } from "./source-map.js";

/**
 * The tree, defined once: each node type with its named children, in the order of the `parser` gem's s-expressions.
 * The `Node` type, the walk, the s-expression and the XPath view all derive from this table.
 */
export const SHAPES = {
  // Literals
  nil: {},
  true: {},
  false: {},
  self: {},
  __FILE__: {},
  __LINE__: {},
  __ENCODING__: {},
  int: { value: "integer" },
  float: { value: "number" },
  // The value is the literal in decimal, with its sign and suffix: `1.5r`, `-2i`, `3ri`.
  rational: { value: "name" },
  complex: { value: "name" },
  str: { value: "text" },
  dstr: { parts: "nodes" },
  xstr: { parts: "nodes" },
  sym: { value: "text" },
  dsym: { parts: "nodes" },
  regexp: { parts: "nodes", options: "node" },
  regopt: { flags: "names" },
  array: { elements: "nodes" },
  splat: { value: "node?" },
  hash: { elements: "nodes" },
  kwargs: { elements: "nodes" },
  pair: { key: "node", value: "node" },
  kwsplat: { value: "node" },
  irange: { from: "node?", to: "node?" },
  erange: { from: "node?", to: "node?" },

  // Variables
  lvar: { name: "name" },
  ivar: { name: "name" },
  cvar: { name: "name" },
  gvar: { name: "name" },
  nth_ref: { index: "number" },
  back_ref: { name: "name" },
  const: { scope: "node?", name: "name" },
  cbase: {},
  "defined?": { value: "node" },

  // Assignment. As the target of another assignment, `value` is null.
  lvasgn: { name: "name", value: "node?" },
  ivasgn: { name: "name", value: "node?" },
  cvasgn: { name: "name", value: "node?" },
  gvasgn: { name: "name", value: "node?" },
  casgn: { scope: "node?", name: "name", value: "node?" },
  masgn: { targets: "node", value: "node" },
  mlhs: { targets: "nodes" },
  op_asgn: { target: "node", operator: "name", value: "node" },
  and_asgn: { target: "node", value: "node" },
  or_asgn: { target: "node", value: "node" },

  // Definitions
  module: { name: "node", body: "node?" },
  class: { name: "node", superclass: "node?", body: "node?" },
  sclass: { target: "node", body: "node?" },
  def: { name: "name", params: "node", body: "node?" },
  defs: { target: "node", name: "name", params: "node", body: "node?" },
  undef: { names: "nodes" },
  alias: { name: "node", original: "node" },

  // Parameters
  args: { params: "nodes" },
  arg: { name: "name" },
  optarg: { name: "name", value: "node" },
  restarg: { name: "name?" },
  kwarg: { name: "name" },
  kwoptarg: { name: "name", value: "node" },
  kwrestarg: { name: "name?" },
  kwnilarg: {},
  blockarg: { name: "name?" },
  blocknilarg: {},
  shadowarg: { name: "name" },
  procarg0: { params: "nodes" },
  forward_arg: {},

  // Calls. The last of an `indexasgn`'s `args` is the value, unless it is the target of another assignment.
  send: { receiver: "node?", method: "name", args: "nodes" },
  csend: { receiver: "node", method: "name", args: "nodes" },
  index: { receiver: "node", args: "nodes" },
  indexasgn: { receiver: "node", args: "nodes" },
  super: { args: "nodes" },
  zsuper: {},
  yield: { args: "nodes" },
  lambda: {},
  block: { call: "node", params: "node", body: "node?" },
  numblock: { call: "node", count: "number", body: "node?" },
  itblock: { call: "node", name: "name", body: "node?" },
  block_pass: { value: "node?" },
  forwarded_args: {},
  forwarded_restarg: {},
  forwarded_kwrestarg: {},

  // Control. `begin` is a sequence, parentheses or `#{}`; `kwbegin` is `begin … end`.
  begin: { statements: "nodes" },
  kwbegin: { statements: "nodes" },
  and: { left: "node", right: "node" },
  or: { left: "node", right: "node" },
  if: { condition: "node", consequent: "node?", alternative: "node?" },
  case: { value: "node?", branches: "nodes", alternative: "node?" },
  when: { conditions: "nodes", body: "node?" },
  while: { condition: "node", body: "node?" },
  until: { condition: "node", body: "node?" },
  while_post: { condition: "node", body: "node" },
  until_post: { condition: "node", body: "node" },
  for: { target: "node", collection: "node", body: "node?" },
  return: { args: "nodes" },
  break: { args: "nodes" },
  next: { args: "nodes" },
  redo: {},
  retry: {},
  rescue: { body: "node?", clauses: "nodes", alternative: "node?" },
  resbody: { exceptions: "node?", target: "node?", body: "node?" },
  ensure: { body: "node?", cleanup: "node?" },
  preexe: { body: "node?" },
  postexe: { body: "node?" },
  iflipflop: { from: "node?", to: "node?" },
  eflipflop: { from: "node?", to: "node?" },
  match_current_line: { regexp: "node" },
  match_with_lvasgn: { regexp: "node", value: "node" },

  // Patterns
  case_match: { value: "node", branches: "nodes", alternative: "node?" },
  in_pattern: { pattern: "node", guard: "node?", body: "node?" },
  if_guard: { condition: "node" },
  unless_guard: { condition: "node" },
  empty_else: {},
  match_pattern: { value: "node", pattern: "node" },
  match_pattern_p: { value: "node", pattern: "node" },
  match_var: { name: "name" },
  match_rest: { target: "node?" },
  match_alt: { left: "node", right: "node" },
  match_as: { pattern: "node", target: "node" },
  match_nil_pattern: {},
  pin: { value: "node" },
  array_pattern: { elements: "nodes" },
  array_pattern_with_tail: { elements: "nodes" },
  find_pattern: { elements: "nodes" },
  hash_pattern: { elements: "nodes" },
  const_pattern: { constant: "node", pattern: "node" },
} as const satisfies Record<string, Record<string, FieldKind>>;

export type FieldKind = keyof FieldTypes;
/** The name of a type of node, such as `"send"`. The types are those of the `parser` gem in its modern format. */
export type NodeType = keyof typeof SHAPES;

interface FieldTypes {
  node: Node;
  "node?": Node | null;
  nodes: readonly Node[];
  name: string;
  "name?": string | null;
  names: readonly string[];
  /** A byte that is invalid in the file's encoding is stored as the lone surrogate U+DC00 + byte. */
  text: string;
  integer: bigint;
  number: number;
}

type Shape<T extends NodeType> = (typeof SHAPES)[T];

type NodeOfType = {
  [T in NodeType]: {
    readonly type: T;
    /** A newly built node has no `loc`. A changed copy keeps the original's, as a hint of how it was written. */
    readonly loc?: SourceMap;
  } & { readonly [Field in keyof Shape<T>]: FieldTypes[Shape<T>[Field] & FieldKind] };
};

/**
 * A node of the tree: an immutable object with its `type`, its children by name, and its ranges in `loc`.
 * `Node<"send">` is a node of one type. A node that you build needs no `loc`.
 */
export type Node<T extends NodeType = NodeType> = NodeOfType[T];
