import type { Task } from "../../engine/verdict/work.js";
import type { RunState } from "../../engine/state.js";

/**
 * A run's mutations by their names on the queue. A name is the mutation's ID. Two identical subjects on one line have
 * the same IDs, so the later one gets a `+` added.
 */
export function tasksByName({ subjects }: RunState): Map<string, Task> {
  const tasks = new Map<string, Task>();
  for (const subject of subjects) {
    for (const mutation of subject.mutations) {
      let name = mutation.mutation.id;
      while (tasks.has(name)) name += "+";
      tasks.set(name, { subject, mutation });
    }
  }
  return tasks;
}
