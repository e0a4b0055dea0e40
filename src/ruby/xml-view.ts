import { inspectFloat } from "./inspect.js";
import type { FieldKind, Node, NodeType } from "./nodes.js";
import { field, fieldsOf } from "./tree.js";

const [ELEMENT, ATTRIBUTE, DOCUMENT] = [1, 2, 9];

/** The XPath name of a node type. It cannot contain `?`, so `defined?` becomes `defined`. */
export function elementName(type: NodeType): string {
  return type.replace("?", "");
}

export function holdsNodes(kind: FieldKind): boolean {
  return kind === "node" || kind === "node?" || kind === "nodes";
}

function attributeText(node: Node, value: unknown): string {
  if (node.type === "float") return inspectFloat(node.value);
  return Array.isArray(value) ? value.join("") : String(value);
}

/** A tree as an XPath engine sees it. Children and attributes are made when they are first asked for. */
export class XmlNode {
  readonly namespaceURI = null;
  readonly prefix = null;
  #children: XmlNode[] | undefined;
  #attributes: XmlNode[] | undefined;

  constructor(
    readonly nodeType: number,
    readonly name: string,
    /** For an attribute, its text. For an element, the name of the parent's field that holds it, such as `receiver`. */
    readonly value: string,
    /** For an attribute this is the node of its element, and for the document it is the root. */
    readonly node: Node | null,
    readonly parent: XmlNode | null,
    private readonly index = 0,
  ) {}

  get localName(): string {
    return this.name;
  }

  get nodeName(): string {
    return this.name;
  }

  get children(): XmlNode[] {
    return (this.#children ??= this.#childNodes().map(
      ([role, node], index) => new XmlNode(ELEMENT, elementName(node.type), role, node, this, index),
    ));
  }

  get attributes(): XmlNode[] {
    return (this.#attributes ??= this.#texts().map(
      ([name, text]) => new XmlNode(ATTRIBUTE, name, text, this.node, this),
    ));
  }

  sibling(step: 1 | -1): XmlNode | null {
    return (this.nodeType === ELEMENT && this.parent?.children[this.index + step]) || null;
  }

  #childNodes(): [role: string, node: Node][] {
    const { node, nodeType } = this;
    if (!node || nodeType === ATTRIBUTE) return [];
    if (nodeType === DOCUMENT) return [["root", node]];
    const found: [string, Node][] = [];
    for (const [name, kind] of fieldsOf(node.type)) {
      const value = holdsNodes(kind) ? field(node, name) : null;
      if (value) for (const child of (kind === "nodes" ? value : [value]) as Node[]) found.push([name, child]);
    }
    return found;
  }

  #texts(): [name: string, text: string][] {
    const { node } = this;
    if (!node || this.nodeType !== ELEMENT) return [];
    const texts: [string, string][] = [["role", this.value]];
    for (const [name, kind] of fieldsOf(node.type)) {
      const value = field(node, name);
      if (!holdsNodes(kind) && value !== null) texts.push([name, attributeText(node, value)]);
    }
    const range = node.loc?.expression;
    if (range) texts.push(["line", String(range.line)], ["last_line", String(range.lastLine)]);
    return texts;
  }
}

export function documentOf(root: Node | null): XmlNode {
  return new XmlNode(DOCUMENT, "#document", "", root, null);
}
