import type { Call } from "../../run/explain/calls.js";
import type { Sighting } from "../../run/explain/compare.js";
import type { Difference } from "../../run/explain/values.js";
import type { Account } from "./account.js";
import type { Words } from "./conclusions.js";
import { endingOf, shownPacked, shownPath, sidesOf } from "./values.js";
import { count } from "../words.js";

const MOST_SHOWN = 3;

/** A difference, as it completes "saw …", and the assertion that would have caught it. */
interface Seen {
  readonly saw: string;
  readonly check: string;
}

export function unchecked(account: Account, sightings: readonly Sighting[]): Words {
  const [first] = sightings as [Sighting];
  const { saw, check } = seenIn(account, first);
  const details = [
    account.list(
      sightings.map((it) => describeSighting(account, it)),
      "other test",
      MOST_SHOWN,
    ),
  ];
  const route = account.route(first.before);
  if (first.before.test === null) {
    return {
      headline: `While the project loaded, ${account.callee} gave ${saw}, and every test passed anyway.`,
      details: account.isConstant ? [] : details,
      next: `a test needs an assertion on ${account.isConstant ? "the constant, or on behaviour that depends on it" : `what is made of this at ${route ?? "load"}, or on a call of its own`}: ${check}.`,
    };
  }
  const indirect = route
    ? ` The test does not make this call itself, so check what comes of it in ${route}, with an input that lets the difference through.`
    : "";
  return {
    headline: `This test saw ${saw} and passed anyway:`,
    details,
    next: `it needs an assertion that ${check}.${indirect}`,
  };
}

export function describeSighting(account: Account, sighting: Sighting): string {
  const route = account.route(sighting.before);
  const rows = [
    ["given", account.isConstant ? null : account.inputs(sighting.before)],
    ["called by", account.isConstant ? null : route],
    ["original", outcomeOf(sighting, 0)],
    ["mutation", outcomeOf(sighting, 1)],
  ];
  const lines = rows.flatMap(([label, text]) => (text ? [`    ${`${label}:`.padEnd(11)}${text}`] : []));
  return [`  ${account.test(sighting.before.test)}`, ...lines].join("\n");
}

function outcomeOf({ before, after, effect }: Sighting, side: 0 | 1): string {
  const call = side === 0 ? before : after;
  const part = (start: string, difference: Difference): string =>
    `${shownPath(start, difference.path)} = ${sidesOf(difference)[side]}`;
  switch (effect.on) {
    case "ending":
      return endingOf(call);
    case "result":
    case "raised": {
      const { difference } = effect;
      if (difference.path.length === 0)
        return `${effect.on === "raised" ? "raised" : "returned"} ${sidesOf(difference)[side]}`;
      return endingOf(before) === endingOf(after) ? `${endingOf(call)}, with ${part("", difference)}` : endingOf(call);
    }
    case "yields":
      return `yielded ${yieldsOf(call)}`;
    case "state":
      return `${endingOf(call)}, and left ${part(effect.variable, effect.difference)}`;
    case "identity":
      return `${endingOf(call)}, which is ${identityOf(call)}`;
  }
}

function seenIn({ callee, isConstant }: Account, { before, after, effect }: Sighting): Seen {
  const versus = (start: string, difference: Difference): [saw: string, was: string, part: string] => {
    const [was, became] = sidesOf(difference);
    return [`\`${became}\` in place of \`${was}\``, `\`${was}\``, shownPath(start, difference.path)];
  };
  switch (effect.on) {
    case "ending":
      return {
        saw: `a call that ${endingOf(after)} in place of one that ${endingOf(before)}`,
        check: `${callee} ${endingOf(before)}`,
      };
    case "result":
    case "raised": {
      const [saw, was, part] = versus("", effect.difference);
      const whole = effect.on === "raised" ? "the error" : isConstant ? "its value" : "the result";
      if (part) return { saw: `${saw} (as ${part} of ${whole})`, check: `${part} of ${whole} is ${was}` };
      return { saw, check: `${callee} ${effect.on === "raised" ? "raises" : isConstant ? "is" : "returns"} ${was}` };
    }
    case "yields": {
      const saw = effect.difference
        ? versus("", effect.difference)[0]
        : `${count(after.yields.length, "value")} in place of ${before.yields.length}`;
      return { saw: `${saw} in its block`, check: `${callee} yields ${yieldsOf(before)}` };
    }
    case "state": {
      const [saw, was, part] = versus(effect.variable, effect.difference);
      return { saw: `${saw} in ${part} after the call`, check: `checks this side effect: ${part} is left as ${was}` };
    }
    case "identity":
      return {
        saw: `${identityOf(after)} in place of ${identityOf(before)}`,
        check: `the result is ${identityOf(before)} (\`equal?\` tells, as does changing it)`,
      };
  }
}

function yieldsOf({ yields }: Call): string {
  const more = yields.length > 8 ? `, … ${yields.length - 8} more` : "";
  return (
    yields
      .slice(0, 8)
      .map((value) => shownPacked(value, 40))
      .join(", ") + more || "nothing"
  );
}

function identityOf({ identity }: Call): string {
  return identity ? `${identity} itself` : "another object";
}
