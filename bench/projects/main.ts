// Audits a sample of each project's mutations, with no flag that helps Changeling.
import { mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { confined, requireBwrap } from "../speed/confined.js";
import { rubyVersion } from "../speed/install.js";
import { CHANGELING, JOBS } from "../speed/measure.js";
import { among, wholeNumber } from "../speed/options.js";
import { ARCHIVES } from "./fetch.js";
import { MINITEST_PROJECTS } from "./minitest.js";
import { outcomeOf, testCount } from "./outcome.js";
import type { Project } from "./project.js";
import { RSPEC_PROJECTS } from "./rspec.js";
import { installGems, setUp } from "./set-up.js";
import { TEST_UNIT_PROJECTS } from "./test-unit.js";

const PROJECTS = [...RSPEC_PROJECTS, ...MINITEST_PROJECTS, ...TEST_UNIT_PROJECTS];
const PLAIN_LIMIT_MS = 120_000;
const USAGE = `npm run bench -- projects [NAME…] [options]

Checks that Changeling works on other people's projects with no flag and no config file. It sets up each release,
runs its plain test command, and then runs \`changeling audit\` on a sample of its mutations.

  --sample N   Audit N mutations of each project (default: 12)
  --jobs N     Run N jobs (default: ${JOBS})
  --plain      Only set the projects up and run their plain commands

It prints a line for each project, and exits with 1 if any shows one of these faults:
  - the audit gives no result, or a verdict differs from the one on disk
  - a mutation is unjudged, though the plain command is green
  - more tests fail with no mutation than under the plain command
  - Changeling finds another number of tests than the plain command runs

It needs Linux with bwrap, git and a C compiler. A release is a gem, or a Debian source package from apt's mirror if
the gem has no tests. Archives and test dependencies are pinned, and are fetched once into tmp/bench/projects. Each
project then runs with no network, and can write only to its own copy and its own /tmp. The copy and its log stay in
tmp/bench/projects/copies.

Projects: ${PROJECTS.map(({ name }) => name).join(", ")}`;

interface Options {
  readonly audit: readonly string[] | null;
  /** Each project's copy and output stay here until the next run, so that a fault can be looked into. */
  readonly copies: string;
}

/** Prints one line, and returns whether the project showed no fault. */
async function check(project: Project, { audit, copies }: Options): Promise<boolean> {
  const { name, version, gemfile } = project;
  // Some suites write to the home folder. This one lies in the /tmp that each project has to itself.
  const env = { HOME: "/tmp/home", ...project.env };
  const folder = join(copies, name);
  for (const old of [folder, `${folder}.tmp`]) rmSync(old, { recursive: true, force: true });
  mkdirSync(`${folder}.tmp/home`, { recursive: true });
  await setUp(project, folder);
  const command = `${gemfile ? "bundle exec " : ""}${project.plain}`;
  const plain = await confined(folder, ["sh", "-c", command], { env, timeout: PLAIN_LIMIT_MS });
  const audited = audit && (await confined(folder, [...CHANGELING, "audit", ...audit], { env }));
  writeFileSync(`${folder}.log`, [plain, audited].flatMap((it) => (it ? [it.stdout, it.stderr] : [])).join("\n"));

  const { counts, faults } = audited ? outcomeOf(plain, audited) : { counts: "", faults: [] };
  const seconds = ((plain.durationMs + (audited?.durationMs ?? 0)) / 1000).toFixed(0).padStart(4);
  const suite = `${String(testCount(plain)).padStart(5)} tests, ${plain.failed ? "red  " : "green"}`;
  const result = faults.length > 0 ? `FAULT: ${faults.join(", ")}. See ${folder}.log` : "ok";
  console.log(`${`${name} ${version}`.padEnd(25)}${suite}${seconds} s  ${counts.padEnd(23)}${result}`);
  return faults.length === 0;
}

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      sample: { type: "string", default: "12" },
      jobs: { type: "string", default: String(JOBS) },
      plain: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const known = PROJECTS.map(({ name }) => name);
  const names = positionals.length > 0 ? among(positionals, known, "project") : known;
  const audit = (["sample", "jobs"] as const).map((flag) => `--${flag}=${wholeNumber(values[flag], `--${flag}`)}`);
  requireBwrap();
  installGems();
  mkdirSync(join(ARCHIVES, "copies"), { recursive: true });
  const options = { audit: values.plain ? null : audit, copies: realpathSync(join(ARCHIVES, "copies")) };

  console.log(`Ruby ${rubyVersion()}, a sample of ${values.sample}`);
  const failed: string[] = [];
  for (const project of PROJECTS.filter(({ name }) => names.includes(name))) {
    const passed = await check(project, options).catch((error: Error) => console.log(error.message));
    if (!passed) failed.push(project.name);
  }
  console.log(failed.length > 0 ? `\nFailed: ${failed.join(" ")}` : `\nNo fault in ${names.length} projects.`);
  return failed.length > 0 ? 1 : 0;
}

process.exitCode = await main().catch((error: Error) => {
  console.error(error.message);
  return 2;
});
