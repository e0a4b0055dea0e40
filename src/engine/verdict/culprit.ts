import type { TestIndex } from "../status.js";
import type { Result } from "../workers/outcome.js";

/**
 * A test passed in the order of the suite and failed in reverse. Either it `failsAlone`, and needs one of the tests ahead
 * of it, or one of those behind it makes it fail. This halves the candidates until one is left, which takes about as
 * long as the suite. It returns undefined if no single test changes the result.
 */
export async function findCulprit(
  test: TestIndex,
  failsAlone: boolean,
  order: readonly TestIndex[],
  run: (tests: readonly TestIndex[]) => Promise<Result>,
): Promise<TestIndex | undefined> {
  const changesResult = async (ahead: readonly TestIndex[]): Promise<boolean> => {
    const result = await run([...ahead, test]);
    return failsAlone ? result.is === "passed" : result.is === "failed" && result.test === test;
  };
  const place = order.indexOf(test);
  let candidates = failsAlone ? order.slice(0, place) : order.slice(place + 1).reverse();
  while (candidates.length > 1) {
    const middle = candidates.length >> 1;
    candidates = (await changesResult(candidates.slice(middle)))
      ? candidates.slice(middle)
      : candidates.slice(0, middle);
  }
  return candidates.length === 1 && (await changesResult(candidates)) ? candidates[0] : undefined;
}
