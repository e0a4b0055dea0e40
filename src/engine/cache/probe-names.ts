import type { Node } from "../../ruby/nodes.js";
import type { Subject } from "../../subjects/subject.js";
import { nodesIn } from "../since/code.js";
import type { Probe } from "../survey/probes.js";
import type { Project } from "./project.js";

/** A subject's probes, under a name that lasts from run to run. Their numbers shift with each edit. */
export interface NamedProbes {
  /** For a method that is a part of its own, this is its key. */
  readonly name: string;
  readonly path: string;
  /** The probes inside it mean the same only while this is the same. */
  readonly code: string;
  readonly site: Probe;
  readonly inside: readonly Probe[];
}

export function nameProbes(project: Project): NamedProbes[] {
  const places = new Map<string, Node[]>();
  /** Any other subject is in the rest of its file, and keeps its place among the nodes of its type there. */
  const placeOf = ({ file, node }: Subject): string => {
    const { path } = file.source;
    if (!places.has(path)) {
      const starts = new Set(project.parts.outlines[path]?.methods.map(({ start }) => start));
      const startOf = (each: Node): number => each.loc?.expression?.start ?? 0;
      const rest = nodesIn(file.root, (each) => starts.has(startOf(each)) && each.type.startsWith("def"));
      places.set(
        path,
        rest.sort((a, b) => startOf(a) - startOf(b)),
      );
    }
    const place = places
      .get(path)!
      .filter(({ type }) => type === node.type)
      .indexOf(node);
    return place < 0 ? `${project.parts.files[path]} ${node.loc!.expression!.start}` : String(place);
  };
  return project.subjects.map((subject) => {
    const [{ path }, method] = [subject.file.source, project.outlineOf(subject)];
    const { site, inside } = project.probes.get(path)!.of(subject);
    const name = method?.key ?? `${path} ${subject.expression} ${placeOf(subject)}`;
    return { name, path, code: `${method?.signature} ${method?.code} ${inside.length}`, site, inside };
  });
}

/**
 * Maps the numbers of an earlier run's probes to this run's. Returns undefined if a subject had none then, unless its
 * name is in `changed`. That is so when this run has subjects that the earlier one did not select.
 */
export function mapProbes(
  then: readonly NamedProbes[],
  now: readonly NamedProbes[],
  changed: ReadonlySet<string>,
): Map<Probe, Probe> | undefined {
  const [earlier, numbers] = [new Map(then.map((it) => [it.name, it])), new Map<Probe, Probe>()];
  for (const { name, code, site, inside } of now) {
    const before = earlier.get(name);
    if (before) numbers.set(before.site, site);
    if (before?.code === code) before.inside.forEach((probe, place) => numbers.set(probe, inside[place]!));
    else if (!changed.has(name)) return undefined;
  }
  return numbers;
}
