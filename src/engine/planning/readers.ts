import type { Node } from "../../ruby/nodes.js";
import { children, descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import { isTest } from "../cache/test-syntax.js";
import { callOf } from "../since/code.js";
import type { TestIndex } from "../status.js";
import type { FileProbes } from "../survey/probes.js";
import type { Survey } from "../survey/survey.js";
import { Mentions, type Mention } from "./mentions.js";
import { writesSharedState } from "./shared-state.js";

/** The tests that run code which reads a constant. With `complete`, no other test can notice a change of its value. */
export interface Readers {
  readonly tests: readonly TestIndex[];
  readonly complete: boolean;
}

const UNKNOWN: Readers = { tests: [], complete: false };
const CORE = /^(Array|Complex|Date|Encoding|File|Float|Hash|Integer|Math|Object|Range|Rational|Regexp|Set|String)$/;
const PLAIN_FUNCTIONS = /^(lambda|proc|format|Array|BigDecimal|Float|Integer|Rational|__dir__)$/;

/**
 * A constant is defined at boot, so no test reaches it. But a test can notice its value only by running code that names
 * it, and that code has probes.
 */
export class ConstantReaders {
  private mentions: Mentions | undefined;
  private readonly known = new Map<Subject, Readers>();
  private readonly names: ReadonlySet<string>;

  constructor(
    private readonly root: string,
    private readonly survey: Survey,
    private readonly probes: ReadonlyMap<string, FileProbes>,
  ) {
    const subjects = [...probes.values()].flatMap((file) => [...file.subjects.values()]);
    this.names = new Set(subjects.flatMap(({ kind, name }) => (kind === "constant" ? [name] : [])));
  }

  of(constant: Subject): Readers {
    if (!this.known.has(constant)) {
      this.known.set(constant, UNKNOWN); // Two constants can name each other.
      this.known.set(constant, this.find(constant));
    }
    return this.known.get(constant)!;
  }

  private find(constant: Subject): Readers {
    this.mentions ??= new Mentions(this.root, this.survey, this.probes, constant.file.options);
    const { mentions, complete } = this.mentions.of(constant.name);
    const all = mentions.map((mention) => this.at(mention, constant));
    const inChild = this.survey.coverage.fileUse(constant.file.source.path).childLoads;
    return {
      tests: [...new Set(all.flatMap(({ tests }) => tests))].sort((a, b) => a - b),
      complete: complete && !inChild && this.onlyMakesAValue(constant) && all.every((readers) => readers.complete),
    };
  }

  private at({ path, node, around }: Mention, constant: Subject): Readers {
    const { coverage, inventory } = this.survey;
    const file = this.probes.get(path);
    const subject = around.map((outer) => file?.subjects.get(outer)).findLast((it) => it !== undefined);
    if (subject === constant) return { tests: [], complete: true };
    if (subject?.kind === "constant") return this.of(subject);
    if (subject?.kind === "method") {
      const near = node.loc?.expression && file!.locator(subject)(node.loc.expression)?.probe;
      const probes = typeof near === "number" ? [near] : file!.of(subject).inside;
      const leaks = probes.some(
        (probe) => coverage.ran(probe) && (coverage.leaks(probe) || writesSharedState(subject)),
      );
      return { tests: coverage.testsAt(probes), complete: probes.length > 0 && !leaks };
    }
    // A shared example counts as a test of the file that includes it.
    const isInTest = around.some(isTest) && !around.some((outer) => /^shared_/.test(callOf(outer)?.method ?? ""));
    const tests = inventory.tests.flatMap((test, index) => (test.file === path ? [index] : []));
    return { tests, complete: isInTest && tests.length > 0 };
  }

  /**
   * `STORE = Store.new` or `LIMIT = register(5)` may do more than make a value. So may `B = A.dup.freeze`, where a
   * mutation would freeze `A`.
   */
  private onlyMakesAValue(constant: Subject): boolean {
    const namesAnother = (node: Node): boolean =>
      is(node, "const") ? this.names.has(node.name) : !is(node, "dstr", "regexp") && children(node).some(namesAnother);
    const isPlain = (node: Node): boolean => {
      if (!is(node, "send", "csend")) return !is(node, "xstr", "ivasgn", "def", "defs");
      if (!node.receiver || is(node.receiver, "self")) return PLAIN_FUNCTIONS.test(node.method);
      if (node.method === "freeze" && is(node.receiver, "send") && namesAnother(node.receiver)) return false;
      return !is(node.receiver, "const") || CORE.test(node.receiver.name) || this.names.has(node.receiver.name);
    };
    return !writesSharedState(constant) && [...descendants(constant.node)].every(isPlain);
  }
}
