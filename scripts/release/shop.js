// Installs a built package into a temporary folder, and has it mutation-test a copy of examples/shop.
import { ExecaError } from "execa";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { localPlatform } from "../conda.js";
import { ROOT } from "../install.js";
import { installGem, installWithNpm, run, withoutPrograms } from "../install-package.js";
import { PLAIN } from "../pack.js";

/** The example's spec never tries a basket of exactly 5000. */
const FINDING = "subtotal > 5000";

export const runsHere = (platform) => platform === null || platform === PLAIN || platform === localPlatform();

export async function shopFaults(built) {
  const scratch = mkdtempSync(join(tmpdir(), "changeling-release-"));
  try {
    const { command, env } = await install(built, scratch);
    const shop = join(scratch, "shop");
    cpSync(join(ROOT, "examples/shop"), shop, { recursive: true });
    const args = ["--no-cache", "--jobs", "1", "--min-score", "100", "--report", "json:report.json"];
    const { exitCode, all } = await run(shop, command, args, { env, all: true, reject: false });
    if (exitCode !== 1) return [`exited with ${exitCode} on examples/shop, where a finding gives 1:\n${all}`];
    return reportFaults(JSON.parse(readFileSync(join(shop, "report.json"), "utf8")), built.version);
  } catch (error) {
    if (!(error instanceof ExecaError) && error.code !== "ENOENT") throw error;
    return [`could not be installed and run: ${error.message}`];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function install({ file, platform }, scratch) {
  const folder = join(scratch, "installed");
  mkdirSync(folder);
  if (platform === null) return installWithNpm(file, folder);
  const { command, env } = await installGem(file, folder);
  // If a gem's own Node does not start, the launcher takes the one on PATH. That would hide the fault.
  return { command, env: platform === PLAIN ? env : withoutPrograms(["node"], env, join(scratch, "path")) };
}

function reportFaults({ changeling, summary, subjects }, version) {
  const alive = subjects.flatMap(({ mutations }) => mutations).filter(({ status }) => status === "alive");
  return [
    changeling !== version && `reports itself as version ${changeling}.`,
    summary.killed === 0 && "killed no mutation of examples/shop.",
    !alive.some(({ diff }) => diff.includes(FINDING)) && `did not find that \`${FINDING}\` lives in examples/shop.`,
  ].filter(Boolean);
}
