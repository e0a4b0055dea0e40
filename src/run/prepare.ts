import type { Config } from "../config/config.js";
import { loadPlugins } from "../config/plugins.js";
import { generate } from "../mutations/generate.js";
import type { Mutation } from "../mutations/mutation.js";
import { rubyVersion } from "../process/ruby.js";
import { selectSubjects } from "../subjects/select.js";
import { changedSubjects } from "./since/since.js";
import type { MutationState, RunState, SubjectState } from "./state.js";
import { compactor, spareMemory } from "./thrift.js";

/** A run's state with its subjects and their mutations, none of them judged. It needs no boot. */
export async function prepare(config: Config, signal?: AbortSignal): Promise<RunState> {
  const [version, { macros, mutators }] = await Promise.all([
    rubyVersion(config.ruby, config.root),
    loadPlugins(config),
  ]);
  const { subjects, notices } = selectSubjects({ ...config, rubyVersion: version, macros });
  const chosen = config.since ? await changedSubjects(config, { subjects, notices }, macros, signal) : subjects;
  spareMemory(chosen.length);
  const compact = compactor();
  const states: SubjectState[] = [];
  for await (const found of generate(chosen, { ...config, mutators })) {
    if (signal?.aborted) break;
    states.push({
      subject: found.subject,
      mutations: found.mutations.map(compact).map(unjudged),
      tests: [],
      neutralFailure: null,
    });
    notices.push(...found.notices);
  }
  const timings = { boot: 0, survey: 0, neutrals: 0, forks: 0, kills: 0, alive: 0, timeouts: 0, checks: 0 };
  return {
    config,
    subjects: states,
    tests: [],
    seed: null,
    red: [],
    unreliable: [],
    notices,
    stopped: null,
    seconds: 0,
    timings,
  };
}

function unjudged(mutation: Mutation): MutationState {
  return { mutation, verdict: mutation.settled ?? { status: "pending" }, cached: false, seconds: 0 };
}
