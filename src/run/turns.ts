/**
 * How a fork may share the machine. `shared` runs beside others. `writer` uses a file or port that a twin would use
 * too, so it runs beside no other writer. `alone` runs beside nothing.
 */
export type Turn = "shared" | "writer" | "alone";

/** Lets forks run as their turns allow. */
export class Turns {
  private readonly running = { shared: 0, writer: 0, alone: 0 };
  private waiting: { turn: Turn; begin: () => void }[] = [];

  async take<T>(turn: Turn, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((begin) => {
      this.waiting.push({ turn, begin });
      this.admit();
    });
    try {
      return await work();
    } finally {
      this.running[turn] -= 1;
      this.admit();
    }
  }

  private admit(): void {
    let held = false;
    this.waiting = this.waiting.filter(({ turn, begin }) => {
      if (held || !this.allows(turn)) {
        held ||= turn === "alone"; // Or else it would never get the machine.
        return true;
      }
      this.running[turn] += 1;
      begin();
      return false;
    });
  }

  private allows(turn: Turn): boolean {
    const { shared, writer, alone } = this.running;
    return alone + (turn === "shared" ? 0 : writer) + (turn === "alone" ? shared : 0) === 0;
  }
}
