import { judgeMutations, type JudgeOptions } from "../../engine/judge.js";
import type { Conclusion } from "../../engine/observe/conclusion.js";
import type { Examination } from "../../engine/observe/examiner.js";
import { planFor } from "../../engine/observe/plan.js";
import type { LoggedStep, MutationState, RunEvent, RunState } from "../../engine/state.js";
import type { Status } from "../../engine/status.js";
import { Schedule, type Task } from "../../engine/verdict/work.js";
import { reportOf } from "../../report/from-state.js";
import type { Explanation } from "./explanation.js";

/** The conclusions about a mutation that has no calls to record. */
const WITHOUT_CALLS: Partial<Record<Status, Conclusion>> = {
  alive: { is: "declared" },
  uncovered: { is: "unreached", calls: [] },
};

/** Judges some mutations of a prepared run anew, in one boot, and finds out why each has its verdict. */
export async function explain(
  prepared: RunState,
  tasks: readonly Task[],
  options: JudgeOptions = {},
): Promise<Map<MutationState, Explanation>> {
  const wanted = new Set(tasks.map(({ mutation }) => mutation));
  const subjects = prepared.subjects
    .map((subject) => ({ ...subject, mutations: subject.mutations.filter((mutation) => wanted.has(mutation)) }))
    .filter(({ mutations }) => mutations.length > 0);
  const config = { ...prepared.config, jobs: 1, failFast: false };
  const state: RunState = { ...prepared, config, subjects, notices: [] };

  const steps = new Map([...wanted].map((mutation) => [mutation, [] as LoggedStep[]]));
  const examinations = new Map<MutationState, Examination>();
  if ([...wanted].some(({ verdict }) => verdict.status === "pending")) {
    options.onEvent?.({ type: "start", state });
    await judgeMutations(state, new Schedule(subjects), {
      ...options,
      afresh: true,
      onEvent(event: RunEvent) {
        if (event.type === "step") steps.get(event.mutation)!.push(event.step);
        options.onEvent?.(event);
      },
      onExamined: (mutation, examination) => examinations.set(mutation, examination),
    });
  }
  return new Map(
    subjects.flatMap((subject) => {
      const marks = marksIn({ ...state, subjects: [subject] });
      return subject.mutations.map((mutation): [MutationState, Explanation] => {
        const own = { ...state, subjects: [{ ...subject, mutations: [mutation] }] };
        const found = examinations.get(mutation) ?? unrecorded({ subject, mutation });
        const equivalence = found.equivalence ?? marks.get(mutation.mutation.id);
        return [mutation, { ...found, ...(equivalence && { equivalence }), state: own, steps: steps.get(mutation)! }];
      });
    }),
  );
}

/** Some findings are probably equivalent by their source alone, which the report finds out. This gives the reasons by ID. */
function marksIn(state: RunState): Map<string, string> {
  const { mutations } = reportOf(state).subjects[0]!;
  return new Map(
    mutations.flatMap(({ id, observation: seen }) => (seen?.is === "probably-equivalent" ? [[id, seen.reason]] : [])),
  );
}

function unrecorded({
  subject: { subject },
  mutation: { mutation, verdict },
}: Task): Omit<Explanation, "state" | "steps"> {
  const plan = subject.kind === "template" ? null : planFor(subject, mutation);
  return { plan, conclusion: WITHOUT_CALLS[verdict.status] ?? { is: "unrecorded" }, cut: false };
}
