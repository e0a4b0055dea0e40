// npm run bench -- weights [--write] REPORT REPORT…
//
// Fits the weights of `--operators core` to the JSON reports of two or more projects, and checks them on the project
// that they were not fitted to. `--write` also puts the new weights into src/mutations/core-weights.ts.
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { CORE_WEIGHTS } from "../../src/mutations/core-weights.js";
import { coreOf, type CoreWeights } from "../../src/mutations/core-set.js";
import { packaged } from "../../src/support/package.js";
import { readKillData, type Judged, type KillData } from "./data.js";
import { fitWeights } from "./fit.js";

const EQUAL: CoreWeights = { operators: {}, sizes: CORE_WEIGHTS.sizes.map(() => 1) };

const hasFinding = (mutations: readonly Judged[]): boolean => mutations.some(({ isFinding }) => isFinding);
const share = (part: number, whole: number): string => `${part} (${Math.round((100 * part) / whole)}%)`;

/** A row of the table. `others` are the weights that were fitted without this project. */
function rowOf({ name, subjects }: KillData, weights: CoreWeights, others: CoreWeights): (string | number)[] {
  const all = subjects.flatMap(({ mutations }) => mutations).length;
  const kept = subjects.flatMap(({ kind, mutations }) => coreOf(mutations, kind, weights)).length;
  const weak = subjects.filter(({ kind, mutations }) => kind === "method" && hasFinding(mutations));
  const found = (by: CoreWeights): string =>
    share(weak.filter(({ mutations }) => hasFinding(coreOf(mutations, "method", by))).length, weak.length);
  return [name, all, share(kept, all), weak.length, found(weights), found(others), found(EQUAL)];
}

async function write(weights: CoreWeights): Promise<void> {
  const path = packaged("src/mutations/core-weights.ts");
  const source = `// bench/core/main.ts writes this file from the verdicts of real gems.
    export const CORE_WEIGHTS: {
      readonly operators: Readonly<Record<string, number>>; readonly sizes: readonly number[] } = ${JSON.stringify(weights)};`;
  writeFileSync(path, await format(source, { ...(await resolveConfig(path)), filepath: path }));
}

const args = process.argv.slice(2);
const projects = args.filter((arg) => arg !== "--write").map(readKillData);
if (projects.length < 2)
  throw new Error("Name the JSON reports of two or more projects, so that one can check the other.");

const weights = args.includes("--write") ? fitWeights(projects) : CORE_WEIGHTS;
if (args.includes("--write")) await write(weights);
const head = [
  "Project",
  "Mutations",
  "In core",
  "Methods with a finding",
  "Found",
  "Found if left out",
  "With no weights",
];
const rows = projects.map((project) => rowOf(project, weights, fitWeights(projects.filter((it) => it !== project))));
for (const cells of [head, head.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
