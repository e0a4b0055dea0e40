// A mutation can send a test down a path that the survey never saw it take. Where no probes were there to show that
// path, this file works out from the names in the code which tests could have come to a changed method.
import { is } from "../../ruby/tree.js";
import { nodesIn } from "../since/code.js";
import type { TestIndex } from "../status.js";
import type { Coverage } from "../survey/coverage.js";
import type { Effect, Reached } from "./effect.js";
import { isImplicit, mentions, namesIn } from "./names.js";
import type { MethodOutline } from "./outline.js";
import type { Project } from "./project.js";

export interface Callers {
  /** The stems of the changed methods, and of all methods that could call them, directly or not. */
  readonly stems: readonly string[];
  /** The touched tests, and those that run or name any of these methods. */
  readonly tests: ReadonlySet<TestIndex>;
}

/** Returns null if any test could come to a changed method. */
export function callersOf(
  { methods, touched }: Effect,
  project: Project,
  reached: Reached,
  coverage: Coverage,
): Callers | null {
  const [found, tests] = [new Set(methods), new Set(touched)];
  for (const method of found) {
    const own = reached.testsOf(method);
    if (!own || isImplicit(method.stem)) return null;
    for (const test of own) tests.add(test);
    for (const caller of project.methodsNaming([method.stem])) {
      if (!found.has(caller) && !callsNamesake(caller, method, new Set(own), project, coverage)) found.add(caller);
    }
  }
  const stems = [...new Set([...found].map(({ stem }) => stem))];
  return project.restNames(stems) ? null : { stems, tests: new Set([...tests, ...project.testsNaming(stems)]) };
}

/**
 * `cents.abs` names `Money#abs`, but calls Integer's. We conclude that if each such call in the caller has a receiver,
 * and is run by tests, none of which gets to the method.
 */
function callsNamesake(
  caller: MethodOutline,
  { stem }: MethodOutline,
  reaching: ReadonlySet<TestIndex>,
  project: Project,
  coverage: Coverage,
): boolean {
  const { subject, probes } = project.probed.get(caller.key) ?? {};
  if (!subject || !probes || caller.names.includes("*")) return false;
  const locate = probes.locator(subject);
  return nodesIn(subject.node).every((node) => {
    if (!mentions(namesIn([node]), [stem])) return true;
    const probe = is(node, "send", "csend") && node.receiver ? locate(node.loc!.expression!)?.probe : undefined;
    const tests = probe === undefined ? [] : coverage.testsAt([probe]);
    return tests.length > 0 && !tests.some((test) => reaching.has(test));
  });
}
