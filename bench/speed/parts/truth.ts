import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isKill } from "../../../src/engine/status.js";
import type { Report, ReportMutation } from "../../../src/report/document.js";
import { packaged } from "../../../src/support/package.js";
import type { Benchmark } from "../benchmark.js";
import { confined } from "../confined.js";
import type { Gem } from "../gems.js";
import { CHANGELING, changeling, JOBS } from "../measure.js";

/** The folders of test/projects that hold awkward cases. One that has no lib/ holds a project for each fault. */
const CASES = ["book", "loading", "sources", "hostile", "holes", "harm", "unseen", "stale", "since"];
const MOST_SHOWN = 20;

export async function measureTruth(benchmark: Benchmark): Promise<void> {
  for (const gem of benchmark.gems) await benchmark.attempt(() => checkGem(benchmark, gem));
  if (benchmark.includes({ name: "cases" })) await checkCases(benchmark);
}

async function checkGem(benchmark: Benchmark, gem: Gem): Promise<void> {
  const { paths, sample, audit } = benchmark.options;
  benchmark.section(`The verdicts of ${gem.name}${sample ? `, in a sample of ${sample}` : ""}`);
  // The usual run is whole wherever it can be, because what shares a process with a mutation can change its verdict.
  const scope = [...paths, ...(sample ? ["--sample", String(sample)] : [])];
  const usual =
    sample && !benchmark.hasCold(gem) ? changeling(await benchmark.copyOf(gem), scope) : benchmark.cold(gem);
  const { report } = await usual;
  const confirmed = await changeling(await benchmark.copyOf(gem), [...scope, "--confirm", "all"]);
  compare(benchmark, "--confirm all", report, confirmed.report);

  const command = [...CHANGELING, "audit", "--jobs", String(JOBS), "--sample", String(audit), ...paths];
  const { stdout, stderr, failed } = await confined(await benchmark.copyOf(gem), command);
  const outcome = stdout.trim().split("\n").slice(-2).join(" ");
  benchmark.check("audit", outcome || "no result", "no difference", !failed);
  if (failed) console.log(`${stdout}\n${stderr}`.trim().replace(/^/gm, "    "));
}

async function checkCases(benchmark: Benchmark): Promise<void> {
  benchmark.section("The verdicts of the cases in test/projects, against --confirm all");
  const projects = packaged("test/projects");
  const isProject = (name: string): boolean => existsSync(join(projects, name, "lib"));
  const inside = (name: string): string[] => readdirSync(join(projects, name)).map((inner) => `${name}/${inner}`);
  const { paths } = benchmark.options;
  const present = (paths.length > 0 ? paths : CASES).filter((name) => existsSync(join(projects, name)));
  for (const name of present.flatMap((it) => (isProject(it) ? [it] : inside(it).filter(isProject)))) {
    const run = async (...args: string[]): Promise<Report> => {
      const folder = benchmark.newFolder("case");
      cpSync(join(projects, name), folder, { recursive: true, verbatimSymlinks: true });
      return (await changeling(folder, args)).report;
    };
    await benchmark.attempt(async () => compare(benchmark, name, await run(), await run("--confirm", "all")));
  }
}

/**
 * An endless loop can end as a timeout in one run and as a crash in the next, so all kills count as equal. A difference
 * is set aside if the test that killed is flaky by itself.
 */
function compare(benchmark: Benchmark, label: string, usual: Report, confirmed: Report): void {
  const flaky = new Set([usual, confirmed].flatMap(flakyTests));
  const byFlaky = ({ tests }: Report, { killedBy }: ReportMutation): boolean =>
    killedBy !== null && flaky.has(tests[killedBy]!.id);
  const kindOf = ({ status }: ReportMutation): string => (isKill(status) ? "killed" : status);

  const ours = new Map(mutationsOf(usual).map((mutation) => [mutation.id, mutation]));
  const pairs = mutationsOf(confirmed)
    .filter(({ status }) => status !== "pending")
    .map((theirs) => [ours.get(theirs.id)!, theirs] as const);
  const unequal = pairs.filter(([one, other]) => kindOf(one) !== kindOf(other));
  const wrong = unequal.filter(([one, other]) => !byFlaky(usual, one) && !byFlaky(confirmed, other));
  const aside = unequal.length > wrong.length ? `, and ${unequal.length - wrong.length} by flaky tests` : "";
  benchmark.check(label, `${wrong.length} of ${pairs.length} differ${aside}`, "none", wrong.length === 0);
  for (const [one, other] of wrong.slice(0, MOST_SHOWN)) {
    console.log(`    ${one.id} is ${one.status}, but ${other.status} under --confirm all`);
  }
}

function flakyTests({ unreliable, tests }: Report): string[] {
  return unreliable.filter(({ kind }) => kind === "flaky").map(({ test }) => tests[test]!.id);
}

function mutationsOf({ subjects }: Report): ReportMutation[] {
  return subjects.flatMap(({ mutations }) => mutations);
}
