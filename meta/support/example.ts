import type { Operator } from "../../mutators/operators.js";

type Sets = { readonly [Name in Operator]?: string | readonly string[] };

/** Some code, and every mutation of it under `--operators full`. */
export interface Example {
  readonly source: string;
  /** Whether the source is a whole subject, and not the body of a method. */
  readonly whole: boolean;
  readonly mutations: readonly (readonly [operator: Operator, source: string])[];
}

/**
 * The body of a method in which `a`, `b` and `c` are parameters, so its value is used.
 * The mutations of the method itself, which are the same for every body, are left out.
 */
export function example(source: string, sets: Sets): Example {
  const mutations = Object.entries(sets).flatMap(([operator, set]) =>
    [set].flat().map((each) => [operator as Operator, each] as const),
  );
  return { source, whole: false, mutations };
}

/** A method, a constant or a `validates` macro in a class. */
export function subject(source: string, sets: Sets): Example {
  return { ...example(source, sets), whole: true };
}
