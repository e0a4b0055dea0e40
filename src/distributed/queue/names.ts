import type { Task } from "../../engine/verdict/work.js";
import type { RunState } from "../../engine/state.js";

/** A run's mutations by the names that they have on the queue: their IDs, made unique where twins share a line. */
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
