import { randomUUID } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { globSync } from "tinyglobby";
import type { Config } from "../../config/config.js";
import type { Node } from "../../ruby/nodes.js";
import { parseFile, type ParsedFile } from "../../ruby/parse.js";
import { is } from "../../ruby/tree.js";
import type { KnownTest } from "../agent/protocol.js";
import { STATE_FOLDER } from "../folder.js";
import type { FileProbes, Probe } from "../probes/probes.js";
import { describeTree, digest } from "./digest.js";
import { trimTests } from "./test-skeleton.js";

/**
 * Something that a verdict can depend on, as `KIND:NAME`:
 * - `method:3:lib/book.rb`: the body of a file's fourth method
 * - `load:PATH`: what runs when a file loads, which leaves out the bodies of its methods and tests
 * - `tests:PATH`: all of a test file; `suite:`: which tests there are, and their order
 * - `read:PATH`, `look:PATH`, `list:PATH`: a file's bytes, whether it is there, a folder's names
 * - `env:NAME`: an environment variable
 * - `spawn:`: every file of the project, as there is no telling what another program reads
 */
export type Input = string;

const NOT_INPUT = [".git", STATE_FOLDER, "node_modules"].map((name) => `**/${name}/**`);

/** Gives each input a digest of its present state. */
export class Inputs {
  private readonly digests = new Map<Input, string>();
  private readonly byProbe = new Map<Probe, Input>();
  private readonly bodies = new Map<Input, Node<"def" | "defs">>();
  private readonly testFiles: ReadonlySet<string>;

  constructor(
    private readonly config: Config,
    private readonly probes: ReadonlyMap<string, FileProbes>,
    private readonly tests: readonly KnownTest[],
    private readonly since: number,
  ) {
    this.testFiles = new Set(tests.map((test) => test.file));
    for (const [path, file] of probes) {
      [...file.methods].forEach(([node, probe], place) => {
        this.byProbe.set(probe, `method:${place}:${path}`);
        this.bodies.set(`method:${place}:${path}`, node as Node<"def" | "defs">);
      });
    }
  }

  /** The method that a probe starts, if it starts one. */
  methodAt(probe: Probe): Input | undefined {
    return this.byProbe.get(probe);
  }

  digestOf(input: Input): string {
    if (!this.digests.has(input)) this.digests.set(input, digest(this.describe(input)));
    return this.digests.get(input)!;
  }

  /** Whether a file does nothing at load that could matter to the tests of other files. */
  isSelfContained(input: Input): boolean {
    return this.digestOf(input) === digest("");
  }

  private describe(input: Input): string | Uint8Array {
    const [kind, name] = [input.slice(0, input.indexOf(":")), input.slice(input.indexOf(":") + 1)];
    const path = resolve(this.config.root, name);
    try {
      // The forks may have seen another version of a file that was saved during the run.
      const fromDisk = kind === "tests" || kind === "read" || (kind === "load" && !this.probes.has(name));
      if (fromDisk && statSync(path).isFile() && statSync(path).ctimeMs > this.since) return randomUUID();
      if (kind === "method") return describeTree(this.bodies.get(input)?.body ?? null) + this.bodies.has(input);
      if (kind === "load") return this.describeLoading(name);
      if (kind === "tests") return this.describeFile(this.parse(name));
      if (kind === "suite") return JSON.stringify(this.tests.map((test) => test.id));
      if (kind === "env") return JSON.stringify([this.config.env[name] ?? process.env[name]]);
      if (kind === "look") return statSync(path).isFile() ? `file ${statSync(path).size}` : "folder";
      if (kind === "list") return this.filesIn(path, false).join("\0");
      if (kind === "read") return readFileSync(path);
      return this.filesIn(path, true)
        .map((file) => file + this.digestOf(`read:${file}`))
        .join("\0");
    } catch (error) {
      return `unreadable ${(error as NodeJS.ErrnoException).code ?? randomUUID()}`;
    }
  }

  private describeLoading(path: string): string | Uint8Array {
    const probed = this.probes.get(path);
    if (probed) return this.describeFile(probed.file, (node) => withoutBody(node, probed));
    if (!this.testFiles.has(path)) return readFileSync(resolve(this.config.root, path));
    const file = this.parse(path);
    const trim = trimTests(file.root);
    return file.diagnostics.length === 0 && describeTree(file.root, trim) === "" ? "" : this.describeFile(file, trim);
  }

  /** Of the comments ahead of the code, the magic ones count. */
  private describeFile({ root, source, diagnostics }: ParsedFile, trim?: (node: Node) => Node | null): string {
    if (diagnostics.length > 0) return source.bytes.toString("latin1");
    const head = source.bytes.toString("latin1", 0, root?.loc?.expression?.start);
    const magic = head.match(/(coding|frozen.string.literal|shareable.constant.value)\s*[:=]\s*\S+/gi) ?? [];
    return magic.join() + describeTree(root, trim);
  }

  private parse(path: string): ParsedFile {
    const [anyFile] = this.probes.values();
    return parseFile(this.config.root, path, anyFile?.file.options);
  }

  /** Our own reports are not input. */
  private filesIn(folder: string, onlyFiles: boolean): string[] {
    const reports = new Set(
      this.config.reports.map((report) => resolve(this.config.root, report.replace(/^\w+:/, ""))),
    );
    const found = globSync("**", { cwd: folder, dot: true, onlyFiles, ignore: NOT_INPUT, followSymbolicLinks: false });
    return found.filter((name) => !reports.has(resolve(folder, name)) && name !== `${STATE_FOLDER}/`).sort();
  }
}

function withoutBody(node: Node, probes: FileProbes): Node {
  return is(node, "def", "defs") && probes.methods.has(node) ? { ...node, body: null } : node;
}
