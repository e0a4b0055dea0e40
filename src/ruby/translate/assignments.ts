import type * as Prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes.js";
import type { SourceMap } from "../source-map.js";
import { argumentsOf } from "./calls.js";
import { targetList } from "./targets.js";
import { extent, type Place, type PrismNode, type Translations, type Translator } from "./translator.js";
import { constantPath } from "./variables.js";

/** Makes the left side of an assignment, as yet without a value. */
type Target<N> = (node: N, t: Translator) => Node;
type Named = { name: string; location: Place; nameLoc?: Place };
type Written = { value: PrismNode; operatorLoc: Place };
type Attribute = Prism.CallAndWriteNode | Prism.CallOrWriteNode | Prism.CallOperatorWriteNode | Prism.CallTargetNode;
type Element = Prism.IndexAndWriteNode | Prism.IndexOrWriteNode | Prism.IndexOperatorWriteNode | Prism.IndexTargetNode;

const variable =
  (type: "lvasgn" | "ivasgn" | "cvasgn" | "gvasgn" | "casgn"): Target<Named> =>
  ({ name, location, nameLoc = location }, t) => {
    const loc = t.map(nameLoc, { name: nameLoc });
    return type === "casgn" ? { type, scope: null, name, value: null, loc } : { type, name, value: null, loc };
  };

const local = variable("lvasgn");
const instance = variable("ivasgn");
const shared = variable("cvasgn");
const global = variable("gvasgn");
const constant = variable("casgn");

const path: Target<Prism.ConstantPathTargetNode | { target: Prism.ConstantPathNode }> = (node, t) => {
  const { scope, name, loc } = constantPath("target" in node ? node.target : node, t);
  return { type: "casgn", scope, name, value: null, loc };
};

const attribute: Target<Attribute> = (node, t) => {
  const receiver = t.maybe(node.receiver);
  const method = "readName" in node ? node.readName : node.name;
  const places = { dot: node.callOperatorLoc, selector: node.messageLoc };
  const loc = t.map(t.join(extent(receiver) ?? node.messageLoc ?? node.location, node.messageLoc), places);
  if (receiver && node.isSafeNavigation()) return { type: "csend", receiver, method, args: [], loc };
  return { type: "send", receiver, method, args: [], loc };
};

const element: Target<Element> = (node, t) => {
  const receiver = t.node(node.receiver!);
  const loc = t.map(t.join(extent(receiver), node.closingLoc), { begin: node.openingLoc, end: node.closingLoc });
  return { type: "indexasgn", receiver, args: argumentsOf(node.arguments_?.arguments_, node.block, t), loc };
};

/** The source map of an assignment: the ranges of its target, plus its operator. */
function assignmentMap(target: Node, operator: Place, value: Node, t: Translator): SourceMap {
  const { name, double_colon, dot, selector, begin, end } = target.loc!;
  return t.map(t.join(extent(target), extent(value)), { name, double_colon, dot, selector, begin, end, operator });
}

/** `a = 1` */
const write =
  <N>(targetOf: Target<N>) =>
  (node: N & Written, t: Translator): Node => {
    const [target, value] = [targetOf(node, t) as Node<"lvasgn">, t.node(node.value)];
    return { ...target, value, loc: assignmentMap(target, node.operatorLoc, value, t) };
  };

const logical =
  (type: "and_asgn" | "or_asgn") =>
  <N>(targetOf: Target<N>) =>
  (node: N & Written, t: Translator): Node => {
    const [target, value] = [targetOf(node, t), t.node(node.value)];
    return { type, target, value, loc: assignmentMap(target, node.operatorLoc, value, t) };
  };

/** `a &&= 1` */
const andWrite = logical("and_asgn");
/** `a ||= 1` */
const orWrite = logical("or_asgn");

/** `a += 1` */
const operatorWrite =
  <N>(targetOf: Target<N>) =>
  (node: N & { value: PrismNode; binaryOperator: string; binaryOperatorLoc: Place }, t: Translator): Node => {
    const [target, value] = [targetOf(node, t), t.node(node.value)];
    const loc = assignmentMap(target, node.binaryOperatorLoc, value, t);
    return { type: "op_asgn", target, operator: node.binaryOperator, value, loc };
  };

export const assignments = {
  LocalVariableTargetNode: (node, t) =>
    t.inPattern
      ? { type: "match_var", name: node.name, loc: t.map(node.location, { name: node.location }) }
      : local(node, t),
  LocalVariableWriteNode: write(local),
  LocalVariableAndWriteNode: andWrite(local),
  LocalVariableOrWriteNode: orWrite(local),
  LocalVariableOperatorWriteNode: operatorWrite(local),
  InstanceVariableTargetNode: instance,
  InstanceVariableWriteNode: write(instance),
  InstanceVariableAndWriteNode: andWrite(instance),
  InstanceVariableOrWriteNode: orWrite(instance),
  InstanceVariableOperatorWriteNode: operatorWrite(instance),
  ClassVariableTargetNode: shared,
  ClassVariableWriteNode: write(shared),
  ClassVariableAndWriteNode: andWrite(shared),
  ClassVariableOrWriteNode: orWrite(shared),
  ClassVariableOperatorWriteNode: operatorWrite(shared),
  GlobalVariableTargetNode: global,
  GlobalVariableWriteNode: write(global),
  GlobalVariableAndWriteNode: andWrite(global),
  GlobalVariableOrWriteNode: orWrite(global),
  GlobalVariableOperatorWriteNode: operatorWrite(global),
  ConstantTargetNode: constant,
  ConstantWriteNode: write(constant),
  ConstantAndWriteNode: andWrite(constant),
  ConstantOrWriteNode: orWrite(constant),
  ConstantOperatorWriteNode: operatorWrite(constant),
  ConstantPathTargetNode: path,
  ConstantPathWriteNode: write(path),
  ConstantPathAndWriteNode: andWrite(path),
  ConstantPathOrWriteNode: orWrite(path),
  ConstantPathOperatorWriteNode: operatorWrite(path),
  CallTargetNode: attribute,
  CallAndWriteNode: andWrite(attribute),
  CallOrWriteNode: orWrite(attribute),
  CallOperatorWriteNode: operatorWrite(attribute),
  IndexTargetNode: element,
  IndexAndWriteNode: andWrite(element),
  IndexOrWriteNode: orWrite(element),
  IndexOperatorWriteNode: operatorWrite(element),
  MultiTargetNode: (node, t) => targetList(node, t),
  MultiWriteNode(node, t) {
    const [targets, value] = [targetList(node, t), t.node(node.value)];
    return { type: "masgn", targets, value, loc: t.infixMap(targets, node.operatorLoc, value) };
  },
} satisfies Partial<Translations>;
