import { readFileSync } from "node:fs";

/** One row of fixes.tsv: a small change between two releases, and what a model took it for. */
export interface Labelled {
  /** The operators were designed from the `design` set, and the `check` set was labelled after that. */
  readonly set: string;
  readonly gem: string;
  readonly from: string;
  readonly to: string;
  readonly file: string;
  readonly expression: string;
  /** `fix` if it corrects wrong behaviour, `repeat` if it is the same fix in another method, and otherwise `other`. */
  readonly label: string;
  readonly note: string;
}

export function readLabels(): Labelled[] {
  const [head, ...rows] = readFileSync(new URL("fixes.tsv", import.meta.url), "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(head!.map((name, at) => [name, row[at] ?? ""])) as unknown as Labelled);
}
