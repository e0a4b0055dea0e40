// npm run bench -- browse
//
// Opens a report of 100,000 mutations with `changeling browse`, in a tmux window of 200 by 50. It prints the time to
// the first screen, and from a key to its screen. It needs tmux, and the gems of `npm run setup`.
import { execaSync } from "execa";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gemEnvironment } from "../scripts/install.js";
import { packaged } from "../src/support/package.js";
import { conclude } from "../src/report/conclude.js";
import { render } from "../src/report/formats/json.js";
import { writeAtomically } from "../src/report/write.js";
import { enlarged } from "../test/e2e/report/enlarged.js";

const cwd = mkdtempSync(join(tmpdir(), "changeling-bench-"));
const command = packaged("dist/src/cli/main.js");
const tmux = (...args: string[]): string => execaSync("tmux", ["-u", "-S", join(cwd, "tmux"), ...args], { cwd }).stdout;

/** Milliseconds from a tmux command to a screen with this text. */
function until(text: string, ...args: string[]): number {
  const began = performance.now();
  tmux(...args);
  while (!tmux("capture-pane", "-p").includes(text)) {
    if (performance.now() - began > 60_000) throw new Error(`The screen never showed ${text}.`);
  }
  return Math.round(performance.now() - began);
}

try {
  cpSync(packaged("test/projects/book"), cwd, { recursive: true });
  const { stdout } = execaSync("node", [command, "--report", "json"], { cwd, env: gemEnvironment(), reject: false });
  const report = conclude(enlarged(JSON.parse(stdout), 100_000), 1);
  writeAtomically(join(cwd, "large.json"), render(report));
  console.log(`${report.summary.mutations} mutations of ${report.summary.subjects} subjects`);

  const window = ["new-session", "-d", "-x", "200", "-y", "50", "node", command, "browse", "large.json"];
  console.log(`first screen: ${until(" 1 of ", ...window)} ms`);
  const moves = Array.from({ length: 51 }, (_, step) => until(` ${step + 2} of `, "send-keys", "Down"));
  console.log(`a move, median of ${moves.length}: ${moves.sort((a, b) => a - b)[25]} ms`);
  console.log(`a sort: ${until("most alive first", "send-keys", "s")} ms`);
  console.log(`a filter: ${until("showing new findings", "send-keys", "f")} ms`);
  console.log(`a search: ${until("of 1 subject ", "send-keys", "-l", "/Copy999::Book#[")} ms`);
} finally {
  execaSync("tmux", ["-S", join(cwd, "tmux"), "kill-server"], { reject: false });
  rmSync(cwd, { recursive: true, force: true });
}
