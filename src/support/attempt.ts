/** Returns undefined if the action throws. It is for work whose failure only costs time, such as reading the cache. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
