/** Most forks run side by side. One that must run alone waits for the earlier ones, and later ones wait for it. */
export class ExclusiveLock {
  private readonly running = new Set<Promise<unknown>>();
  /** The end of the last fork that was to run alone. */
  private barrier: Promise<unknown> = Promise.resolve();

  take<T>(turn: "shared" | "alone", work: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.barrier, ...(turn === "alone" ? this.running : [])]).then(work);
    const ended: Promise<unknown> = Promise.allSettled([result]).then(() => this.running.delete(ended));
    this.running.add(ended);
    if (turn === "alone") this.barrier = ended;
    return result;
  }
}
