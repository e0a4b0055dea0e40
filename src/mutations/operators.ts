import type { MutatorSet } from "../../mutators/mutator.js";
import { OPERATORS } from "../../mutators/operators.js";
import { UsageError } from "../support/errors.js";
import { didYouMean, nearest } from "../subjects/nearest.js";

export interface OperatorOptions {
  readonly operators: "core" | "light" | "full";
  /** Names such as `send/receiver`, or families such as `send`. */
  readonly skipOperators: readonly string[];
}

/** Reports look up an operator's description by name alone, so a plugin's are added here when its mutators are used. */
const sentences = new Map<string, string>(Object.entries(OPERATORS));

/** One sentence on what it says about the tests when a mutation of this operator is alive. */
export function describeOperator(name: string): string {
  return sentences.get(name) ?? "No test notices this change.";
}

/** The names of all operators: the built-in ones and those of these plugins. */
export function learnOperators(plugins: readonly MutatorSet[]): string[] {
  const added = plugins.flatMap(({ operators }) => Object.entries(operators));
  for (const [name, sentence] of added) if (!Object.hasOwn(OPERATORS, name)) sentences.set(name, sentence);
  return [...Object.keys(OPERATORS), ...added.map(([name]) => name)];
}

export function familyOf(operator: string): string {
  const slash = operator.indexOf("/");
  return slash < 0 ? operator : operator.slice(0, slash);
}

function nameOf(operator: string): string {
  return operator.slice(operator.indexOf("/") + 1);
}

/** Whether `selector` is the operator's name or its family, as `send` or `send/*`. */
export function selects(selector: string, operator: string): boolean {
  return selector === operator || selector.replace(/\/\*?$/, "") === familyOf(operator);
}

/** `core` starts from the operators of `light`, and core-set.ts then keeps a few of their mutations. */
export function isEnabled(operator: string, { operators, skipOperators }: OperatorOptions): boolean {
  if (operators !== "full" && familyOf(operator) === "strict") return false;
  return !skipOperators.some((selector) => selects(selector, operator));
}

/** What to tell a user whose selector names no operator, or null if it names one. */
export function selectorError(selector: string, known: readonly string[]): string | null {
  if (known.some((operator) => selects(selector, operator))) return null;
  const [name] = nearest(selector, known.map(nameOf));
  const sameName = known.filter((operator) => nameOf(operator) === name).slice(0, 3);
  const whole = nearest(selector, [...known, ...known.map(familyOf)]);
  const near = name === selector || whole.length === 0 ? sameName : whole;
  return `There is no operator or family ${selector}.${didYouMean(near)}`;
}

export function checkSkipped(selectors: readonly string[], known: readonly string[]): void {
  for (const selector of selectors) {
    const error = selectorError(selector, known);
    const families = [...new Set(known.map(familyOf))].sort().join(", ");
    if (error) throw new UsageError(`${error}\n--skip-operator takes a name, or one of the families: ${families}.`);
  }
}
