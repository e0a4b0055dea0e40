import type { Config } from "../config/config.js";
import { hazardOf } from "../subjects/concerns.js";
import type { Subject } from "../subjects/subject.js";
import type { RunState } from "./state.js";
import type { Verdict } from "./status.js";
import { sandboxFor, type Sandbox } from "./workers/sandbox/level.js";

const MOST_NAMED = 5;

/** Returns a warning if the sandbox leaves something unguarded, and otherwise null. */
export function sandboxWarning({ level, unguarded }: Sandbox, config: Config): string | null {
  if (unguarded) return `The sandbox (${level}) cannot guard ${unguarded} outside the job on this system.`;
  if (level !== "copy") return null;
  const cause = config.sandbox === "off" ? "The sandbox is off" : "This system's kernel offers no sandbox";
  const hazards = "Subjects that run a shell command or delete files are ignored unless you pass --allow-unguarded.";
  return (
    `${cause}, so jobs only work on copies of the project. Files outside those, the home folder and other processes ` +
    `are unguarded.${config.allowUnguarded ? "" : ` ${hazards}`}`
  );
}

/**
 * A mutation of `system("rm -rf #{dir}/*")` could drop `dir`. So with no sandbox, the mutations of a subject that runs
 * a shell command or deletes files are `ignored`. Returns undefined if the subject may be judged.
 */
export function verdictUnguarded({ sandbox, config }: RunState, subject: Subject): Verdict | undefined {
  const hazard = sandbox === "copy" && !config.allowUnguarded && hazardOf(subject.node);
  return hazard
    ? { status: "ignored", reason: `it ${hazard}, and there is no sandbox (--allow-unguarded)` }
    : undefined;
}

/**
 * In a dry run, this marks as `ignored` the mutations that a real run would ignore for lack of a sandbox. A notice
 * names any other subjects that run a shell command or delete files.
 */
export async function showHazards(state: RunState): Promise<void> {
  const hazardous = state.subjects.filter(({ subject }) => hazardOf(subject.node));
  if (hazardous.length > 0) state.sandbox = (await sandboxFor(state.config)).level;
  const names = [];
  for (const { subject, mutations } of hazardous) {
    const verdict = verdictUnguarded(state, subject);
    if (!verdict) names.push(subject.expression);
    for (const mutation of mutations) if (verdict && mutation.verdict.status === "pending") mutation.verdict = verdict;
  }
  if (names.length === 0) return;
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  const guard = state.sandbox === "copy" ? "with no guard" : `in the sandbox (${state.sandbox})`;
  state.notices.push(
    `These run a shell command or delete files: ${names.slice(0, MOST_NAMED).join(", ")}${more}. ` +
      `A run tries their mutations ${guard}.`,
  );
}
