import type { Subject } from "../../subjects/subject.js";
import type { KnownTest } from "../workers/protocol.js";
import { WorkerPool } from "../workers/pool.js";
import { Stopped } from "../workers/job.js";
import { placeProbes } from "../survey/probes.js";
import type { Workspace } from "../workers/sandbox/workspace.js";
import { Pass } from "../survey/pass.js";
import { trialFor } from "../survey/reference.js";
import type { TestIndex } from "../status.js";

/** Boots the project, runs the tests that `choose` picks, and returns the subjects that they reach. */
export async function subjectsReached(
  workspace: Workspace,
  subjects: readonly Subject[],
  choose: (tests: readonly KnownTest[]) => TestIndex[],
  signal?: AbortSignal,
): Promise<readonly Subject[]> {
  const probes = placeProbes(subjects);
  const pool = new WorkerPool(workspace, 1, probes);
  const stop = (): void => void pool.stop();
  signal?.addEventListener("abort", stop);
  try {
    const { inventory, probed } = await pool.boot([]);
    const tests = choose(inventory.tests);
    if (tests.length === 0) return [];
    const trial = { ...trialFor({ forkable: inventory.threads === 0, probed }), tests, record: true };
    const { notes } = await pool.jobs[0]!.run(trial);
    const pass = new Pass({ notes: notes.slice(notes.findIndex(([kind]) => kind === "booted") + 1) });
    if (!probed || !pass.end) return subjects;
    return subjects.filter((subject) =>
      probes
        .get(subject.file.source.path)!
        .of(subject)
        .inside.some((probe) => pass.reach.has(probe)),
    );
  } catch (error) {
    if (error instanceof Stopped) return [];
    throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
    await pool.stop();
  }
}
