import { readFileSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { globSync } from "tinyglobby";
import type { Node } from "../../ruby/nodes.js";
import { parseFile, type ParsedFile, type ParseOptions } from "../../ruby/parse.js";
import { children, is } from "../../ruby/tree.js";
import { attempt } from "../../support/attempt.js";
import type { FileProbes } from "../survey/probes.js";
import type { Survey } from "../survey/survey.js";

/** A place where the project may read a constant. `around` has the nodes that hold it, from the outermost. */
export interface Mention {
  readonly path: string;
  readonly node: Node;
  readonly around: readonly Node[];
}

/** These files hold Ruby that is evaluated, and not loaded. */
const TEMPLATES = "**/*.{erb,haml,slim,builder,jbuilder,rake,ru,tt}";
/** A gem can reach a constant of the project as `self::NAME`, or by `const_get(:NAME)`. */
const FROM_OUTSIDE = /(?:\b[a-z_]\w*\)?::|const_get[ (]*[:"'])(\p{Lu}\w*)/gu;
const NO_READS = /^(private|public)_constant$/;

/** Finds the places that name a constant, in all the Ruby that the survey saw loading. */
export class Mentions {
  private readonly texts: ReadonlyMap<string, string>;
  private readonly parsed = new Map<string, ParsedFile | undefined>();
  private readonly namedElsewhere: ReadonlySet<string>;

  constructor(
    private readonly root: string,
    { inventory, knowledge }: Survey,
    private readonly probes: ReadonlyMap<string, FileProbes>,
    private readonly options: ParseOptions,
  ) {
    const read = (path: string): string => attempt(() => readFileSync(resolve(root, path), "utf8")) ?? "";
    const files = [...new Set([...inventory.files, ...knowledge.lazyFiles])];
    const isOwn = (path: string): boolean => probes.has(path) || !(isAbsolute(path) || path.startsWith("vendor/"));
    const templates = globSync(TEMPLATES, { cwd: root, ignore: ["{vendor,node_modules,tmp}/**"] });
    this.texts = new Map(files.filter(isOwn).map((path) => [path, read(path)]));
    this.namedElsewhere = new Set([
      ...templates.flatMap((path) => read(path).match(/\p{Lu}\w*/gu) ?? []),
      ...files.flatMap((path) => (isOwn(path) ? [] : [...read(path).matchAll(FROM_OUTSIDE)].map(([, name]) => name!))),
    ]);
  }

  /**
   * Returns the constants and the strings with this name, and each `const_get` of a name that is computed. They are
   * `complete` unless a gem, a template or a file that we cannot parse may read the constant too.
   */
  of(name: string): { mentions: Mention[]; complete: boolean } {
    const mentions: Mention[] = [];
    let complete = !this.namedElsewhere.has(name);
    for (const [path, text] of this.texts) {
      if (!text.includes(name) && !text.includes("const_get")) continue;
      const visit = (node: Node, around: readonly Node[]): void => {
        if (is(node, "send") && NO_READS.test(node.method)) return;
        if (mayRead(node, name)) mentions.push({ path, node, around });
        const inner = [...around, node];
        for (const child of children(node)) visit(child, inner);
      };
      const file = this.parse(path);
      if (file?.root && file.diagnostics.length === 0) visit(file.root, []);
      else complete = false;
    }
    return { mentions, complete };
  }

  private parse(path: string): ParsedFile | undefined {
    if (!this.parsed.has(path)) {
      this.parsed.set(path, this.probes.get(path)?.file ?? attempt(() => parseFile(this.root, path, this.options)));
    }
    return this.parsed.get(path);
  }
}

function mayRead(node: Node, name: string): boolean {
  if (is(node, "const")) return node.name === name;
  if (is(node, "str", "sym"))
    return String(node.value)
      .split(/[^\p{L}\p{N}_]/u)
      .includes(name);
  return is(node, "send", "csend") && node.method === "const_get" && !is(node.args[0], "str", "sym");
}
