// `--sample` and `--time-budget` judge only some mutations. Both take them from the start of one seeded random order,
// so that what was judged is a fair draw of the whole run.
import { createHash } from "node:crypto";
import type { RunState } from "./state.js";
import { pendingOf, type Task, type Work } from "./verdict/work.js";
import { DEFAULT_SEED } from "./workers/set-up.js";

/** What a mutation's place in the order depends on. It has no line, so moving code draws the same sample. */
export interface Drawable {
  readonly subject: { readonly expression: string };
  readonly mutation: { readonly hash: string };
}

/** Shuffles mutations by a seed. Two mutations keep their order whatever others are in the list, as in a shard. */
export function shuffled<T>(items: readonly T[], seed: number | null, drawable: (item: T) => Drawable): T[] {
  const ranked = items.map((item) => {
    const { subject, mutation } = drawable(item);
    const hash = createHash("sha1").update(`${seed ?? DEFAULT_SEED} ${subject.expression} ${mutation.hash}`);
    return { item, rank: hash.digest().readUIntBE(0, 6) };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

function shuffledTasks({ subjects, config }: RunState): Task[] {
  return shuffled(subjects.flatMap(pendingOf), config.seed, ({ subject: { subject }, mutation: { mutation } }) => ({
    subject,
    mutation,
  }));
}

/**
 * The part of `share` that `--sample` draws. `share` is the whole run or one shard of it. The draw is from the whole
 * run, so the shards together judge what one machine would.
 */
export function sampleOf(share: RunState, whole: RunState): RunState {
  if (whole.config.sample === null) return share;
  const tasks = shuffledTasks(whole).slice(0, whole.config.sample);
  const drawn = new Set(tasks.map(({ mutation }) => mutation));
  const subjects = share.subjects
    .map((subject) => ({ ...subject, mutations: subject.mutations.filter((mutation) => drawn.has(mutation)) }))
    .filter(({ mutations }) => mutations.length > 0);
  return { ...share, subjects };
}

/** Puts the mutations that were not drawn back beside the judged ones. They stay pending. */
export function withUndrawn(sample: RunState, share: RunState): RunState {
  if (sample === share) return share;
  const judged = new Map(sample.subjects.map((state) => [state.subject, state]));
  const subjects = share.subjects.map((state) => ({
    ...(judged.get(state.subject) ?? state),
    mutations: state.mutations,
  }));
  return { ...sample, subjects };
}

/** Hands out the pending mutations in the random order, until the time is up. Those under way are judged to the end. */
export class TimedDraw implements Work {
  private readonly tasks: Task[];

  constructor(
    state: RunState,
    private readonly isTimeUp: () => boolean,
  ) {
    this.tasks = shuffledTasks(state).reverse();
  }

  next(): Task | null {
    while (!this.isTimeUp()) {
      const task = this.tasks.pop();
      if (!task) break;
      // The cache may have settled a mutation since the order was drawn.
      if (task.mutation.verdict.status === "pending") return task;
    }
    return null;
  }
}
