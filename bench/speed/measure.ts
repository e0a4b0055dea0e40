import { execa } from "execa";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packaged } from "../../src/support/package.js";
import type { Report, ReportMutation } from "../../src/report/document.js";
import { applyEdits } from "../../src/ruby/edit.js";

export const JOBS = 2;

export interface Measured {
  readonly report: Report;
  /** Of the whole command. */
  readonly seconds: number;
  /** The mutations that got a fork. */
  readonly ran: readonly (ReportMutation & { file: string })[];
}

export async function changeling(folder: string, args: readonly string[]): Promise<Measured> {
  const began = performance.now();
  const command = [packaged("dist/src/cli/main.js"), "-j", String(JOBS), "--report", "json", ...args];
  const { stdout, stderr, exitCode } = await execa(process.execPath, command, {
    cwd: folder,
    reject: false,
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - began) / 1000;
  if (exitCode !== 0 && exitCode !== 1) throw new Error(`Changeling exited with ${exitCode}:\n${stderr}`);
  const report = JSON.parse(stdout) as Report;
  const mutations = report.subjects.flatMap(({ file, mutations }) =>
    mutations.map((mutation) => ({ ...mutation, file })),
  );
  return { report, seconds, ran: mutations.filter(({ status }) => /killed|timeout|crashed|alive/.test(status)) };
}

/**
 * Mutations a second, with one plain process at a time in each folder. The sample leaves out the mutations that hang or
 * crash, which flatters the loop.
 */
export async function plainLoop(
  folders: readonly string[],
  command: readonly string[],
  ran: Measured["ran"],
  size: number,
): Promise<number> {
  const tame = ran.filter(({ status }) => status === "killed" || status === "alive");
  const sample = Array.from({ length: size }, (_, index) => tame[Math.floor((index * tame.length) / size)]!);
  const began = performance.now();
  const loop = async (folder: string): Promise<void> => {
    for (let mutation; (mutation = sample.pop());) {
      const path = join(folder, mutation.file);
      const original = readFileSync(path);
      writeFileSync(
        path,
        applyEdits(
          original,
          mutation.edits.map((edit) => ({ ...edit, bytes: Buffer.from(edit.text) })),
        ),
      );
      await plain(folder, command);
      writeFileSync(path, original);
    }
  };
  await Promise.all(folders.map(loop));
  return size / ((performance.now() - began) / 1000);
}

export async function plain(cwd: string, command: readonly string[]): Promise<boolean> {
  const limited = ["-c", 'ulimit -d 2000000; exec "$@"', "sh", ...command];
  const options = { cwd, reject: false, stdio: "ignore", timeout: 15_000, killSignal: "SIGKILL" } as const;
  return !(await execa("sh", limited, options)).failed;
}
