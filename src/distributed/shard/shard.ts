import { digest } from "../../engine/cache/digest.js";
import { identityOf } from "../identity.js";
import { deal, type Times } from "./deal.js";
import type { RunState } from "../../engine/state.js";

/** Keeps only the mutations of the shard `config.shard`. Machines with the same checkout divide them the same way. */
export async function shardOf(state: RunState, times?: Times): Promise<RunState> {
  const { config, subjects } = state;
  const [index, count] = config.shard!.split("/").map(Number) as [number, number];
  const owners = deal(subjects, count, times);
  const places = owners.flatMap((ofSubject, place) => {
    const own = ofSubject.flatMap((owner, at) => (owner === index - 1 ? [at] : []));
    // The first shard lists the subjects that have no mutation.
    return own.length > 0 || (ofSubject.length === 0 && index === 1) ? [[place, ...own]] : [];
  });
  const ids = subjects.map(({ mutations }) => digest(mutations.map(({ mutation }) => mutation.id).join()));
  return {
    ...state,
    subjects: places.map(([place, ...own]) => {
      const subject = subjects[place!]!;
      return { ...subject, mutations: own.map((at) => subject.mutations[at]!) };
    }),
    shard: {
      index,
      count,
      identity: await identityOf(config),
      mutations: digest(ids.join()),
      deal: digest(owners.join(";")),
      places,
    },
  };
}
