import type { Argv } from "yargs";
import { findRoot } from "../config/root.js";
import { UsageError } from "../support/errors.js";

interface Arguments {
  readonly file?: string;
  readonly compact?: boolean;
  readonly json?: boolean;
  readonly page?: unknown;
}

export const notes = [
  "A gap is a group of findings that one new test would kill. This command runs no tests, and leaves out the " +
    "gaps that are in the baseline. The commands that it suggests go by the last run, also when the gaps come " +
    "from a file.",
];

export function options(yargs: Argv): Argv<unknown> {
  return yargs
    .positional("file", { type: "string", describe: "A JSON report (default: the last run)" })
    .option("compact", { type: "boolean", describe: "Print one page of under 4 KB, for a coding agent" })
    .option("page", { type: "string", nargs: 1, describe: "N: Print this page of the compact report (default: 1)" })
    .option("json", { type: "boolean", describe: "Print the gaps as JSON: all, or with --compact those of one page" })
    .example("$0 gaps", "List the missing tests of the last run, the most harmful first")
    .example("$0 gaps mutations.json", "List those of a report from CI")
    .example("$0 gaps --compact --page 2", "Print the second page of the compact report");
}

export async function handler({ file, compact, json, page: given }: Arguments): Promise<void> {
  const page = pageIn(given);
  const [{ lastRun, runIn }, { writeReports }, { compactData, compactPage, nextCommands }, { stringify }] =
    await Promise.all([
      import("../report/last-run.js"),
      import("../report/targets.js"),
      import("../report/formats/compact.js"),
      import("../report/formats/json-pieces.js"),
    ]);
  const { report } = await (file === undefined ? lastRun(findRoot(process.cwd())) : runIn(file));
  const paged = compact || page ? compactPage(report, { page, nextSteps: (data) => nextCommands(data, file) }) : null;
  if (json) process.stdout.write(`${stringify(paged?.data ?? compactData(report))}\n`);
  else if (paged) process.stdout.write(paged.text);
  else await writeReports(report, [{ format: "gaps", file: null }]);
}

function pageIn(given: unknown): number | undefined {
  if (given === undefined) return undefined;
  if (typeof given === "string" && /^[1-9]\d*$/.test(given)) return Number(given);
  throw new UsageError(
    `--page takes one whole number from 1 up, as in \`--page 2\`, and got ${JSON.stringify(given)}.`,
  );
}
