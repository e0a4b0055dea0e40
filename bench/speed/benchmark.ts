import { join } from "node:path";
import { confined } from "./confined.js";
import { GEMS, plainCommand, type Gem } from "./gems.js";
import { copyGem, KIMERA_VERSION, type Ruby } from "./install.js";
import { kimera, type KimeraRun, type KimeraSet } from "./kimera.js";
import { changeling, type Measured } from "./measure.js";
import { isSelected, type Options } from "./options.js";

/** What the parts of one benchmark share. A run that several parts need is made once. */
export class Benchmark {
  /** The targets that were missed. */
  readonly missed: string[] = [];
  private heading = "";
  private copies = 0;
  private readonly coldRuns = new Map<Gem, Measured & { folder: string }>();
  private readonly kimeraRuns = new Map<string, KimeraRun>();

  constructor(
    readonly options: Options,
    private readonly ruby: Ruby,
    private readonly scratch: string,
  ) {}

  /** Whether `--gem` leaves a project in. */
  includes({ name }: { readonly name: string }): boolean {
    return isSelected(name, this.options);
  }

  get gems(): Gem[] {
    return GEMS.filter((gem) => this.includes(gem));
  }

  newFolder(name: string): string {
    return join(this.scratch, `${name}-${++this.copies}`);
  }

  /** A new copy of a gem. Its suite is run once, which shows that it is green and reads its files for every tool. */
  async copyOf(gem: Gem): Promise<string> {
    const folder = this.newFolder(gem.name);
    copyGem(gem, folder);
    const { failed, stdout } = await confined(folder, plainCommand(gem));
    if (failed) throw new Error(`The tests of ${gem.name} fail on Ruby ${this.ruby.version}:\n${stdout.slice(-2000)}`);
    return folder;
  }

  /** Changeling with its defaults and an empty cache. The folder keeps the cache that this run wrote. */
  async cold(gem: Gem): Promise<Measured & { folder: string }> {
    if (!this.coldRuns.has(gem)) {
      const folder = await this.copyOf(gem);
      this.coldRuns.set(gem, { ...(await changeling(folder, this.options.paths)), folder });
    }
    return this.coldRuns.get(gem)!;
  }

  hasCold(gem: Gem): boolean {
    return this.coldRuns.has(gem);
  }

  async kimera(gem: Gem, set: KimeraSet): Promise<KimeraRun> {
    if (!this.ruby.hasKimera) return { failure: `version ${KIMERA_VERSION} needs Ruby 3.4 or later on PATH` };
    const key = `${gem.name} ${set}`;
    if (!this.kimeraRuns.has(key)) {
      this.kimeraRuns.set(key, await kimera(gem, await this.copyOf(gem), set, this.options.paths));
    }
    return this.kimeraRuns.get(key)!;
  }

  /** The whole benchmark takes long, so a step that fails counts as a missed target, and the others still run. */
  async attempt(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.show("failed", (error as Error).message);
      this.missed.push(`${this.heading}: it could not be measured`);
    }
  }

  section(heading: string): void {
    this.heading = heading;
    console.log(`\n${heading}`);
  }

  show(label: string, text: string): void {
    console.log(`  ${label.padEnd(25)} ${text}`);
  }

  /** Shows a figure beside its target. */
  check(label: string, figure: string, target: string, isMet: boolean): void {
    this.show(label, `${figure} (target: ${target}) ${isMet ? "met" : "MISSED"}`);
    if (!isMet) this.missed.push(`${this.heading}: ${label}`);
  }
}
