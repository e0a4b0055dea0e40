import type { Plan } from "../planning/plan.js";
import type { LoggedStep } from "../state.js";
import { killerOf, type Verdict } from "../status.js";
import type { Evidence } from "./evidence.js";
import { nextStep } from "./policy.js";
import { RULES } from "./rules.js";
import type { Fork, ForkResult, ForkSpec, Shortcut, Step } from "./steps.js";

/** How the steps of one mutation are carried out. A run gives real forks, and a test may give simulated ones. */
export interface JudgeContext {
  readonly evidence: Evidence;
  /** The loop calls this again after each restart, as what is known of the tests may have changed by then. */
  plan(): Plan;
  fork(spec: ForkSpec): Promise<ForkResult>;
  changesWarnings(): Promise<boolean>;
  log(step: LoggedStep): void;
}

/** Asks the policy for a step and carries it out, until the step is a verdict. */
export async function judgeMutation(context: JudgeContext): Promise<Verdict> {
  const { evidence } = context;
  const avoided = new Set<Shortcut>();
  let [plan, forks, retries] = [context.plan(), [] as Fork[], 0];
  let warns: boolean | undefined;
  for (;;) {
    const step = nextStep({ plan, known: evidence, forks, avoided, retries, warns });
    const began = performance.now();
    if (step.do === "fork") {
      const ended = await context.fork(avoided.has("other jobs") ? { ...step.spec, alone: true } : step.spec);
      const test = ended.result.is === "passed" ? null : ended.result.test;
      forks.push({ ...ended, spec: step.spec, kindThen: test === null ? undefined : evidence.kindOf(test) });
      evidence.record(forks.at(-1)!, (it) => plan.fileOf(it).file);
    } else if (step.do === "compile") warns = await context.changesWarnings();
    context.log({ ...describe(step, forks.at(-1), warns), seconds: (performance.now() - began) / 1000 });

    if (step.do === "fork" || step.do === "compile") continue;
    if (step.do === "end") {
      if (step.failsNeutral) evidence.neutralFailure = evidence.lastNeutralFailure;
      if (step.seenTwice) evidence.countSeenTwice(killerOf(step.verdict)!, step.seenTwice);
      return step.verdict;
    }
    if (step.do === "distrust") evidence.distrust(step.test, step.kind);
    else if (step.do === "reject") evidence.reject(step.check, step.insertion);
    else if (step.do === "avoid") avoided.add(step.shortcut);
    else retries++;
    [plan, forks] = [context.plan(), []];
  }
}

/** Turns a step into its entry in the log. What a test printed or raised can hold a secret, so it is left out. */
function describe(step: Step, last: Fork | undefined, warns: boolean | undefined): Omit<LoggedStep, "seconds"> {
  const why = { rule: step.rule, reason: RULES[step.rule] as string };
  switch (step.do) {
    case "fork": {
      const { spec, result } = last!;
      const fork = { code: spec.code, insertion: spec.insertion, tests: spec.tests };
      const outcome = last!.controlled === false ? "failed with no clean control" : result.is;
      if (last!.left) why.reason += `. The batch goes on in a new fork, as the tests changed ${last!.left}`;
      return { ...why, fork, outcome, test: result.is === "passed" ? null : result.test };
    }
    case "compile":
      return { ...why, outcome: warns ? "the warnings differ" : "the warnings are the same" };
    case "end":
      return { ...why, outcome: step.verdict.status, test: killerOf(step.verdict) };
    case "distrust":
      return { ...why, outcome: `marked as ${step.kind}`, test: step.test };
    case "reject":
      return { ...why, outcome: `the subject goes without ${step.insertion}` };
    case "avoid":
      return { ...why, outcome: `the mutation goes without ${step.shortcut}` };
    case "retry":
      return { ...why, outcome: "started again" };
  }
}
