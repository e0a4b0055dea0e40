import { execa } from "execa";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it } from "vitest";
import { changeling, COMMAND, judged, project, ROOT } from "../../support/command.js";
import { neovim } from "../../support/neovim.js";
import { BOUNDARY, leftIn, SHELF, shelf } from "./support.js";

const NEOVIM = neovim();

it.skipIf(!NEOVIM)("shows gaps in Neovim, acts on them, and follows saves, with the set-up of the docs", async () => {
  const root = shelf({ "lib/shelf.rb": `\ufeff${SHELF.replaceAll("\n", "\r\n")}` });
  const { advice } = (await judged(root)).report.gaps.find(({ file }) => file === "lib/shelf.rb");
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8"));
  const scratch = project();
  const home = project({
    "init.lua": setUp,
    "bin/changeling": `#!/bin/sh\nTMPDIR='${scratch}' exec '${process.execPath}' '${COMMAND}' "$@" --stdio\n`,
  });
  chmodSync(join(home, "bin/changeling"), 0o755);
  const env = {
    PATH: `${home}/bin${delimiter}${process.env.PATH}`,
    ...Object.fromEntries(["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, home])),
    SEEN: join(home, "seen.json"),
    NEW_TEST: BOUNDARY,
  };
  const script = `luafile ${join(import.meta.dirname, "neovim.lua")}`;
  const args = ["--headless", "-n", "-u", join(home, "init.lua"), "-c", script];
  await execa(NEOVIM, args, { cwd: root, env, stdin: "ignore", timeout: 280_000 });

  const seen = JSON.parse(readFileSync(env.SEEN, "utf8"));
  expect(seen.failure, seen.messages.join("\n")).toBeUndefined();
  const message = `${advice} (boundary, 2 findings)`;
  const gap = { text: ">", severity: "WARN", message };
  expect(seen).toMatchObject({ opened: [{ ...gap, line: 2 }], saved: [{ ...gap, line: 3 }] });
  expect(seen.hover).toContain(
    '```diff\n-def label(size) = ["📚é", size > 2]\n+def label(size) = ["📚é", size >= 2]\n```',
  );
  expect(seen.explanation).toContain("`size` equal to 2");
  expect(seen.question).toMatch(/Why does .*Lamp#bright.* need no test/);
  expect(seen.messages).toEqual([
    expect.stringMatching(/lib\/shelf\.rb:\d/),
    "Changeling: Judged 2 mutations again: 0 killed, 2 alive.",
    expect.stringContaining("Accepted 2 findings."),
    expect.stringContaining("No gap of the last run has a mutation with nope in its ID."),
  ]);
  expect((await changeling(root, ["gaps"])).stdout).toContain("0 gaps with 0 findings, and 1 more gap in the baseline");
  // Neovim quits without waiting for its servers.
  await expect.poll(() => leftIn(scratch), { timeout: 60_000, interval: 500 }).toEqual([]);
});
