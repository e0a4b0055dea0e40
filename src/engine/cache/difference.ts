import type { MethodOutline, Outline } from "./outline.js";
import type { Parts } from "./parts.js";

/** How the code of two states of a project differs, given that only methods, tests, comments and layout do. */
export interface Difference {
  readonly files: readonly string[];
  /** The methods that have another body. */
  readonly edited: readonly MethodOutline[];
  /** A method with another signature is in both of these lists, as a call of it may fail before any of its code runs. */
  readonly added: readonly MethodOutline[];
  readonly removed: readonly MethodOutline[];
}

const NO_FILE: Outline = { rest: "", names: "", methods: [], tests: [] };

/** Returns null if anything else differs: a constant, a data file, a gem or a variable. That can affect every test. */
export function differenceOf(then: Parts, now: Parts): Difference | null {
  if (then.setting !== now.setting) return null;
  const paths = new Set([...Object.keys(then.files), ...Object.keys(now.files)]);
  const files = [...paths].filter((path) => then.files[path] !== now.files[path]);
  const outlineIn = (parts: Parts, path: string): Outline | undefined =>
    Object.hasOwn(parts.files, path) ? parts.outlines[path] : NO_FILE;
  const pairs = files.map((path) => [outlineIn(then, path), outlineIn(now, path)] as const);
  if (pairs.some(([before, after]) => !before || before.rest !== after?.rest)) return null;

  const [before, after] = [0, 1].map((side) => pairs.flatMap((pair) => pair[side]!.methods));
  const [earlier, later] = [before!, after!].map(
    (methods) => new Map(methods.map((it) => [it.key + it.signature, it])),
  );
  return {
    files,
    edited: after!.filter(({ key, signature, code }) => (earlier!.get(key + signature)?.code ?? code) !== code),
    added: after!.filter(({ key, signature }) => !earlier!.has(key + signature)),
    removed: before!.filter(({ key, signature }) => !later!.has(key + signature)),
  };
}
