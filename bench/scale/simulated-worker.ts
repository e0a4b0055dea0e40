import { QueueStore } from "../../src/distributed/queue/store.js";
import type { Results, Suite } from "../../src/distributed/queue/messages.js";

const JOBS = 8;
const BEAT_MS = 400;
const TESTS_A_SUBJECT = 10;
const ALIVE_ONE_IN = 7;

/** Has a real worker's traffic with Redis, but makes its verdicts up at once. Gives the function that stops it. */
export function simulateWorker(queue: string, runId: string, worker: string, suite: Suite): () => Promise<void> {
  const store = new QueueStore({ queue, runId, queueTimeout: 60 }, () => {});
  let [beat, judged] = [0, 0];
  let jobs: string[] = [];
  store.connection.repeat(BEAT_MS, async () => {
    await store.show(worker, { beat: ++beat, jobs });
    await store.standing();
  });
  const stop = store.consume(JOBS, async (names) => {
    jobs = names.slice(0, 1);
    const tests = Array.from({ length: TESTS_A_SUBJECT }, (_, place) => (judged + place) % suite.tests.length);
    const subjects = new Map(names.map((name) => [name.replace(/:[^:]*$/, ""), name]));
    const verdictOf = (name: string): Results["verdicts"][number] => [
      name,
      ++judged % ALIVE_ONE_IN ? { status: "killed", by: tests[0]! } : { status: "alive", tests: 0, confirmed: false },
      0.0301234567,
      false,
    ];
    await store.offerSuite("simulated", suite);
    await store.post({
      ...{ worker, lists: [tests], verdicts: names.map(verdictOf), unreliable: [], notices: [], timings: {} },
      subjects: [...subjects.values()].map((name) => [name, 0, null]),
    });
  });
  return () => store.connection.close(stop);
}
