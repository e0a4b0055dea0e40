import { digest } from "./digest.js";
import type { Input, Inputs } from "./inputs.js";
import { Log } from "./log.js";

/** Many entries depend on the same inputs, so a list of inputs is a record of its own, as is each input in it. */
type LogRecord = { readonly common: string } & (
  | { readonly id: string; readonly input: Input; readonly digest: string }
  | { readonly id: string; readonly inputs: readonly string[] }
  | { readonly key: string; readonly needs: string; readonly value: unknown }
  | { readonly key: string; readonly withdrawn: true }
);

const BATCH = 1000;

/** Keeps values for as long as the inputs that they depend on stay as they were. */
export class Store {
  private readonly log: Log<LogRecord>;
  /** The inputs and lists that still hold. */
  private readonly holding = new Map<string, LogRecord>();
  private readonly entries = new Map<string, LogRecord & { needs: string; value: unknown }>();
  /** The last value of each key in the log, whether or not it still holds. */
  private readonly former = new Map<string, LogRecord & { value: unknown }>();
  private readonly inputIds = new Map<Input, string>();

  /** `common` is a digest of what everything depends on. All that no longer holds is dropped here. */
  constructor(
    root: string,
    private readonly common: string,
    private readonly inputs: Inputs,
  ) {
    this.log = new Log(root);
    for (const record of this.log.read()) {
      if ("value" in record) this.former.set(record.key, record);
      if (record.common === common) this.take(record);
    }
    const kept = [...this.holding.values(), ...this.entries.values()];
    let written = true;
    for (let start = 0; start < kept.length; start += BATCH)
      written &&= this.log.append(kept.slice(start, start + BATCH));
    if (written) this.log.dropOlder();
  }

  get<Value>(key: string): Value | undefined {
    return this.entries.get(key)?.value as Value | undefined;
  }

  /** Good for a guess, and no more. With `sameCommon`, only the entry's own inputs have changed. */
  formerly<Value>(key: string): { value: Value; sameCommon: boolean } | undefined {
    const record = this.former.get(key);
    return record && { value: record.value as Value, sameCommon: record.common === this.common };
  }

  /** The inputs that the entry depends on. */
  needsOf(key: string): Input[] {
    const list = this.holding.get(this.entries.get(key)?.needs ?? "");
    return list && "inputs" in list ? list.inputs.map((id) => (this.holding.get(id) as { input: Input }).input) : [];
  }

  set(key: string, value: unknown, needs: Iterable<Input>): void {
    const { common } = this;
    const records: LogRecord[] = [];
    const define = (record: LogRecord & { id: string }): string => {
      if (!this.holding.has(record.id)) records.push(record);
      this.holding.set(record.id, record);
      return record.id;
    };
    const ids = [...new Set(needs)].sort().map((input) => {
      if (!this.inputIds.has(input)) {
        const state = this.inputs.digestOf(input);
        this.inputIds.set(input, define({ common, id: digest(input + state).slice(0, 12), input, digest: state }));
      }
      return this.inputIds.get(input)!;
    });
    const entry = { common, key, value, needs: define({ common, id: digest(ids.join()), inputs: ids }) };
    this.entries.set(key, entry);
    this.log.append([...records, entry]);
  }

  withdraw(key: string): void {
    if (this.entries.delete(key)) this.log.append([{ common: this.common, key, withdrawn: true }]);
  }

  private take(record: LogRecord): void {
    if ("withdrawn" in record) this.entries.delete(record.key);
    else if ("key" in record) {
      if (this.holding.has(record.needs)) this.entries.set(record.key, record);
    } else if (this.holds(record)) this.holding.set(record.id, record);
  }

  private holds(record: LogRecord & { id: string }): boolean {
    if ("input" in record) return this.inputs.digestOf(record.input) === record.digest;
    return "inputs" in record && record.inputs.every((id) => this.holding.has(id));
  }
}
