import { is } from "../../../ruby/tree.js";
import type { Call } from "../../../engine/observe/calls.js";
import type { Departure } from "../../../engine/observe/compare.js";
import { hidesSomething, unpack } from "../../../engine/observe/values.js";
import { tellingInput } from "../../../engine/observe/inputs.js";
import type { Placed } from "../../../report/document.js";
import { isFinding } from "../../../engine/status.js";
import type { Account } from "./account.js";
import { describeSighting, unchecked } from "./sightings.js";
import { shownPacked } from "../../../engine/observe/inspect.js";
import { shownPath, shownVariables, sidesOf } from "../../../engine/observe/shown.js";
import { observationOf } from "../../../engine/observe/observation.js";
import { sawOnlyPattern, textFor } from "../../../report/gaps/patterns.js";
import type { Wording } from "./wording.js";
import { count } from "../../../report/words.js";

const OR_SIMPLIFY = "If there can be none, the mutation is the simpler code: keep it, or add it to the baseline.";

export function conclusionOf(account: Account): Wording {
  const { equivalence } = account.explanation;
  const wording = ofPattern(account) ?? evidenceOf(account);
  if (!equivalence) return wording;
  return {
    headline: `This mutation looks unkillable. ${equivalence}`,
    details: [wording.headline ?? "", ...(wording.details ?? [])],
    next: "write no test for it, unless you know an input that tells the two apart. Keep the simpler code, or add the mutation to the baseline.",
  };
}

/** A template has no calls to record, so only its verdict is known. */
export function ofTemplate({ subject, mutation }: Placed): Wording {
  if (!isFinding(mutation.status)) return {};
  const reaching = mutation.status === "uncovered" ? " so that it gets to" : ", and checks the text that comes of";
  return { next: `add a test that renders ${subject.file}${reaching} line ${mutation.line}.` };
}

/** Two regexps always differ as objects. If that is all that was recorded, only a text can tell them apart. */
function ofPattern({ explanation }: Account): Wording | undefined {
  const { operator } = explanation.state.subjects[0]!.mutations[0]!.mutation;
  const isSite = explanation.conclusion.is === "same" && is(explanation.plan.original.site, "regexp");
  if (!isSite && !sawOnlyPattern(operator, observationOf(explanation))) return undefined;
  return {
    headline: "The tests pass with either pattern. The texts that it is matched against were not recorded.",
    next: `add a test with ${textFor(operator)}, and check the outcome. ${OR_SIMPLIFY}`,
  };
}

function evidenceOf(account: Account): Wording {
  const { conclusion } = account.explanation;
  switch (conclusion.is) {
    case "unreached":
      return unreached(account, conclusion.calls);
    case "same":
      return conclusion.unsteady ? unsteady(account) : same(account, conclusion.calls, conclusion.departures);
    case "unchecked":
      return unchecked(account, conclusion.sightings);
    case "declared":
      return {
        headline: `${account.subject.expression} ran as its class loaded, and no test notices what the change does to the class.`,
        next: `add a test of the behaviour that \`${account.code(account.explanation.plan.excerpt.node)}\` sets up, with a case that the mutation would treat otherwise.`,
      };
    case "killed": {
      const details = [
        ...conclusion.sightings.slice(0, 1).map((it) => describeSighting(account, it)),
        conclusion.output,
      ];
      return { details, next: "nothing to do. The tests notice this mutation." };
    }
    case "unrecorded":
      return { details: [conclusion.reason ?? ""] };
  }
}

function unreached(account: Account, calls: readonly Call[]): Wording {
  const { callee, subject, explanation } = account;
  const { line } = explanation.state.subjects[0]!.mutations[0]!.mutation;
  const { site, frame } = explanation.plan.original;
  const part = calls.length > 0 && site ? `: \`${account.code(site)}\` never ran` : "";
  const headline = `No test reaches this line (${subject.file.source.path}:${line})${part}.`;
  if (calls.length === 0) {
    const hidden = subject.kind === "method" && subject.visibility !== "public";
    const route = hidden ? ` It is ${subject.visibility}, so go through a method that uses it.` : "";
    const verb = !frame || account.isConstant ? "loads and uses" : "calls";
    return {
      headline,
      next: `add a test that ${verb} ${callee}, and checks what comes of it.${route} If nothing needs the code, delete it.`,
    };
  }
  const tried = `${callee} had ${count(calls.length, "call")}, which went another way. The inputs tried:\n${account.listCalls(calls)}`;
  const condition = conditionOf(account);
  return {
    headline,
    details: [tried],
    next: `add a test that calls ${callee} ${condition ? `so that ${condition}` : `with an input that gets to line ${line}`}, and checks the result.`,
  };
}

/** What must hold for the change to run, as far as the nearest branch around it tells. */
function conditionOf(account: Account): string | undefined {
  const nodes = account.explanation.plan.path.map(({ before }) => before);
  for (let depth = nodes.length - 1; depth > 0; depth--) {
    const [parent, node] = [nodes[depth - 1]!, nodes[depth]!];
    if (is(parent, "if") && node !== parent.condition) {
      return `\`${account.code(parent.condition)}\` is ${node === parent.consequent ? "truthy" : "falsy"}`;
    }
    if (is(parent, "and", "or") && node === parent.right) {
      return `\`${account.code(parent.left)}\` is ${is(parent, "and") ? "truthy" : "falsy"}`;
    }
    if (is(parent, "when") && node === parent.body)
      return `\`when ${parent.conditions.map((it) => account.code(it)).join(", ")}\` matches`;
    if (is(parent, "case", "case_match") && node === parent.alternative) return "no branch of the `case` matches";
    if (is(parent, "resbody"))
      return `${parent.exceptions ? `\`${account.code(parent.exceptions)}\`` : "an error"} is raised`;
    if (is(parent, "optarg", "kwoptarg")) return `\`${parent.name}\` is left out`;
  }
  return undefined;
}

function unsteady({ callee }: Account): Wording {
  return {
    headline: "The changed code gives other values in each run, as a time does, so its effect could not be compared.",
    next: `add a test of ${callee} that checks what the diff changes. Fix the time or the random seed in it, and \`changeling explain\` can say more.`,
  };
}

function same(account: Account, calls: readonly Call[], departures: readonly Departure[]): Wording {
  const tests = new Set(calls.map(({ test }) => test));
  const where =
    tests.has(null) && tests.size === 1
      ? "while the project loaded"
      : `in ${count(tests.size - Number(tests.has(null)), "test")}`;
  const headline = account.isConstant
    ? `${account.callee} got the same value with and without the mutation: ${calls[0]!.result ? shownPacked(calls[0]!.result) : "none"}`
    : `Every call gave the same result with and without the mutation (${count(calls.length, "call")} ${where}).`;
  const tried = account.isConstant ? [] : [`The inputs tried:\n${account.listCalls(calls)}`];
  const hidden = calls.some(({ result }) => result && hidesSomething(unpack(result)));
  const caveat = hidden
    ? ["Some results hold more than was compared: a block, an enumerator, a stream, or very many values."]
    : [];
  const { details = [], next } = atTheChange(account, calls, departures);
  const other = "check a side effect, or else keep the simpler code or add the mutation to the baseline.";
  return { headline, details: [...tried, ...details, ...caveat], next: account.isConstant ? other : next! };
}

/** Describes what the changed code itself did. That shows whether the tests lack an input or an assertion. */
function atTheChange(account: Account, calls: readonly Call[], departures: readonly Departure[]): Wording {
  const { original, mutated, discarded, isCondition } = account.explanation.plan;
  const input = tellingInput(account.explanation.plan, { calls, departures });
  const newInput = (goal: string): string => `add a test with a new input${input ? `: ${input}` : ` ${goal}`}`;
  if (!original.site || (is(original.site, "begin") && original.site.statements.length > 1))
    return {
      next: `${newInput("that the mutation would treat otherwise")}, or a check on a side effect. ${OR_SIMPLIFY}`,
    };

  const [before, after] = [`\`${account.code(original.site)}\``, mutated.site && `\`${account.code(mutated.site)}\``];
  const visits = calls.flatMap((call) => call.visits);
  const seen = visits.map(
    ({ variables, value }) =>
      `  ${value ? shownPacked(value) : "no value (it raised or jumped)"}${variables.length > 0 ? `, where ${shownVariables(variables)}` : ""}`,
  );
  const values = account.list([...new Set(seen)], "other", 5);
  if (discarded || !after) {
    return {
      details: [
        `${before} ran ${count(visits.length, "time")}, and the mutation made no difference to the result, the receiver, the arguments or the output. It gave:\n${values}`,
      ],
      next: `check the side effect of ${before} (a file, a database, a message to another object), or ${newInput("for which it matters")}. ${OR_SIMPLIFY}`,
    };
  }
  if (departures.length === 0) {
    return {
      details: [
        `${before} and ${after} ${isCondition ? "took the same branch" : "gave the same value"} each time:\n${values}`,
      ],
      next: `${newInput(`for which ${before} and ${after} differ`)}, or a check on a side effect. ${OR_SIMPLIFY}`,
    };
  }
  const lines = [...new Set(departures.map(describeDeparture))];
  const [only, ...others] = new Set(visits.map(({ value }) => value && shownPacked(value, 40)));
  const hint =
    (input?.includes(before) ? null : input) ??
    (only && others.length === 0 && visits.length > 1 && `so far it was always ${only}`);
  return {
    details: [
      `${after} did differ from ${before} in ${count(departures.length, "call")}, but that did not reach the result:\n${account.list(lines, "other", 5)}`,
    ],
    next: `add a test with a new input for which the value of ${before} decides the result${hint ? ` (${hint})` : ""}, or a check on a side effect. ${OR_SIMPLIFY}`,
  };
}

function describeDeparture({ before, after, difference }: Departure): string {
  const whole = [before, after].map(({ value }) => (value ? shownPacked(value) : "no value"));
  const [was, became] = difference ? sidesOf(difference) : whole;
  const part = difference?.path.length ? `${shownPath("", difference.path)} was ` : "";
  return `  ${part}${became} in place of ${was}${before.variables.length > 0 ? `, where ${shownVariables(before.variables)}` : ""}`;
}
