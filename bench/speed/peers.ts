import { execa } from "execa";
import { join } from "node:path";
import { confined } from "./confined.js";
import { edit } from "./edit.js";
import { bundle, DOWNLOADS } from "./install.js";
import { JOBS } from "./measure.js";

/** Each is measured on money, if it installs on the machine's Ruby. Later versions of mutant are commercial. */
const PEERS = [
  {
    gems: ["active_mutator:0.7.0"],
    command: ["active_mutator", "lib", "--jobs", String(JOBS)],
    counts: /^(?:killed|survived|timeout|error): (\d+)/gm,
  },
  {
    gems: ["mutant:0.8.24", "mutant-rspec:0.8.24"],
    command: ["mutant", "-I", "lib", "-r", "money", "--use", "rspec", "-j", String(JOBS), "Money*"],
    counts: /^Results: +(\d+)(?![^]*^Results:)/gm,
  },
];

export async function measurePeers(cwd: string, ourRate: number): Promise<void> {
  // active_mutator takes a skipped example for an interrupted suite, and runs that under `bundle exec`.
  edit(join(cwd, "spec/money_spec.rb"), /\bxit (.*) do$/gm, "it $1, if: false do");
  bundle(cwd, { bigdecimal: "4.1.3", i18n: "1.15.2", rspec: "3.13.2" });
  for (const { gems, command, counts } of PEERS) {
    const home = join(DOWNLOADS, "peers", command[0]!);
    const install = ["install", "--no-document", "--conservative", "--install-dir", home, ...gems];
    const { failed, stderr } = await execa("gem", install, { reject: false });
    const line = failed
      ? `does not install: ${stderr
          .trim()
          .split("\n")
          .findLast((text) => /requires|find/.test(text))
          ?.trim()}`
      : await rateOf(cwd, home, command, counts, ourRate);
    console.log(`  ${gems[0]}  ${line}`);
  }
}

async function rateOf(cwd: string, home: string, command: string[], counts: RegExp, ourRate: number): Promise<string> {
  const env = { RUBYLIB: join(cwd, "lib"), GEM_PATH: `${home}:${(await execa("gem", ["env", "path"])).stdout}` };
  const [program, ...args] = command;
  const { stdout, durationMs } = await confined(cwd, ["ruby", join(home, "bin", program!), ...args], { env });
  const ran = [...stdout.matchAll(counts)].reduce((sum, [, count]) => sum + Number(count), 0);
  const rate = ran / (durationMs / 1000);
  return ran === 0
    ? "gave no result"
    : `${rate.toFixed(1)}/s (${ran} ran); we are ${(ourRate / rate).toFixed(1)} times as fast`;
}
