import type { IDomFacade } from "fontoxpath";
import { createRequire } from "node:module";
import { UsageError } from "../support/errors.js";
import { dependencyFile } from "../support/package.js";
import { SHAPES, type Node, type NodeType } from "./nodes.js";
import { documentOf, elementName, type XmlNode } from "./xml-view.js";

type Engine = typeof import("fontoxpath");

const EXAMPLE = 'One that works: //send[@method="puts"]';

let engine: Engine | undefined;

const FACADE = {
  getAllAttributes: (node: XmlNode) => node.attributes,
  getAttribute: (node: XmlNode, name: string) => node.attributes.find((found) => found.name === name)?.value ?? null,
  getChildNodes: (node: XmlNode) => node.children,
  getData: (node: XmlNode) => node.value,
  getFirstChild: (node: XmlNode) => node.children[0] ?? null,
  getLastChild: (node: XmlNode) => node.children.at(-1) ?? null,
  getNextSibling: (node: XmlNode) => node.sibling(1),
  getPreviousSibling: (node: XmlNode) => node.sibling(-1),
  getParentNode: (node: XmlNode) => node.parent,
} as unknown as IDomFacade;

/** A type may also be spelled as an s-expression shows it: `op-asgn`, `defined?`. */
function withElementNames(xpath: string): string {
  return xpath.replace(/"[^"]*"|'[^']*'|[\w-]+\??/g, (token) => {
    const type = token.replaceAll("-", "_");
    return Object.hasOwn(SHAPES, type) ? elementName(type as NodeType) : token;
  });
}

function evaluate(xpath: string, root: Node | null): unknown[] {
  if (!xpath.trim()) throw new UsageError(`The XPath is empty. ${EXAMPLE}`);
  // The XPath engine takes longer to load than most commands take to run, so it is loaded on first use.
  engine ??= createRequire(import.meta.url)(dependencyFile("fontoxpath")) as Engine;
  const { evaluateXPath } = engine;
  try {
    return evaluateXPath(
      withElementNames(xpath),
      documentOf(root),
      FACADE,
      null,
      evaluateXPath.ALL_RESULTS_TYPE,
    ) as unknown[];
  } catch (error) {
    const { message, position } = error as Error & { position?: { start: { offset: number } } };
    const reason = /XPST0003/.test(message)
      ? `it cannot be read${position ? ` from character ${position.start.offset + 1} on` : ""}`
      : (/\b[A-Z]{4}\d{4}[:,]? *(.*)/.exec(message)?.[1] ?? message).replace(/\.$/, "");
    throw new UsageError(`Cannot evaluate the XPath ${xpath}: ${reason}.\n${EXAMPLE}`);
  }
}

/**
 * Gives the nodes that an XPath 3.1 expression selects, each once. It throws a `ChangelingError` if the expression is
 * not valid, or yields something other than nodes. A selected attribute stands for its node.
 *
 * Each node is an element, named by its type. `op_asgn` may also be spelled `op-asgn`, and `defined` as `defined?`. A
 * child that is no node is an attribute. Every element also has `@line`, `@last_line` and `@role`, which is the name of
 * the child that it is in its parent.
 *
 * | XPath | Finds |
 * | --- | --- |
 * | `//block//return` | each `return` inside a block |
 * | `//send[@method="puts"]` | each call of `puts` |
 * | `//send[const[@role="receiver"][@name="Time"]]` | each call on `Time` |
 * | `//def[@last_line - @line > 20]` | long methods |
 * | `//resbody[not(*[@role="body"])]` | each `rescue` that does nothing |
 * | `//str[matches(@value, "^https?:")]` | strings that are addresses |
 */
export function query(xpath: string, root: Node | null): Node[] {
  const nodes = evaluate(xpath, root).map((result) => {
    if (typeof result === "object" && result !== null && "nodeType" in result) return (result as XmlNode).node;
    throw new UsageError(`The XPath ${xpath} yields a value, not nodes. Use it as a condition: //send[…]`);
  });
  return [...new Set(nodes)].filter((node) => node !== null);
}
