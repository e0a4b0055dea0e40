// The plain loop writes one mutation to disk, runs the project's test command, and takes the mutation back.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installRailsBundle, useRailsBundle } from "../../../scripts/rails-bundle.js";
import { applyEdits } from "../../../src/ruby/edit.js";
import { packaged } from "../../../src/support/package.js";
import type { Benchmark } from "../benchmark.js";
import { confined } from "../confined.js";
import { GEMS, MONEY } from "../gems.js";
import { changeling, JOBS, paceOf, timeShares, type Measured } from "../measure.js";
import { measurePeers } from "../peers.js";

const SAMPLE = 40;
const PLAIN_LIMIT_MS = 15_000;
const RAILS_METHODS =
  "Author# Book# Book. User# Loan# Loan. Sluggable# Sluggable. Checkout# LoanMailer# BooksController# LoansController#";

/** `target` is the least ratio to the plain loop that we aim for. */
const PROJECTS = [
  { name: "money", expressions: [], plain: ["rspec"], target: 15 },
  { name: "addressable", expressions: ["lib/addressable/template.rb"], plain: ["rspec"], target: 15 },
  { name: "rails", expressions: RAILS_METHODS.split(" "), plain: ["bundle", "exec", "rspec"], target: 30 },
];

export async function measureLoop(benchmark: Benchmark): Promise<void> {
  const { paths, peers } = benchmark.options;
  for (const { name, expressions, plain, target } of PROJECTS.filter((it) => benchmark.includes(it))) {
    benchmark.section(`${name} against the plain loop`);
    const folders: string[] = [];
    while (folders.length < JOBS) folders.push(await copyOf(benchmark, name, plain));
    const ours = await changeling(folders[0]!, paths.length > 0 ? paths : expressions);
    benchmark.show("Changeling", paceOf(ours.ran.length, ours.seconds));
    benchmark.show("  time", timeShares(ours));
    const rate = await plainLoop(folders, plain, ours.ran);
    benchmark.show("plain loop", `${rate.toFixed(2)}/s`);
    benchmark.check("ratio", (ours.rate / rate).toFixed(1), `${target}`, ours.rate / rate >= target);
    if (name === MONEY.name && peers && paths.length === 0) await measurePeers(folders[1]!, ours.rate);
  }
}

async function copyOf(benchmark: Benchmark, name: string, plain: readonly string[]): Promise<string> {
  const gem = GEMS.find((it) => it.name === name);
  if (gem) return benchmark.copyOf(gem);
  const folder = benchmark.newFolder(name);
  cpSync(packaged("test/projects/rails"), folder, { recursive: true });
  installRailsBundle();
  useRailsBundle(folder);
  const { failed, stdout } = await confined(folder, plain);
  if (failed) throw new Error(`The tests of test/projects/rails fail:\n${stdout.slice(-2000)}`);
  return folder;
}

/**
 * Mutations a second, with one plain process at a time in each folder. The sample leaves out the mutations that hang or
 * crash, which flatters the loop.
 */
async function plainLoop(folders: string[], command: readonly string[], ran: Measured["ran"]): Promise<number> {
  const tame = ran.filter(({ status }) => status === "killed" || status === "alive");
  const sample = Array.from({ length: SAMPLE }, (_, index) => tame[Math.floor((index * tame.length) / SAMPLE)]!);
  const began = performance.now();
  const loop = async (folder: string): Promise<void> => {
    for (let mutation; (mutation = sample.pop());) {
      const path = join(folder, mutation.file);
      const original = readFileSync(path);
      const edits = mutation.edits.map((edit) => ({ ...edit, bytes: Buffer.from(edit.text) }));
      writeFileSync(path, applyEdits(original, edits));
      await confined(folder, command, { timeout: PLAIN_LIMIT_MS });
      writeFileSync(path, original);
    }
  };
  await Promise.all(folders.map(loop));
  return SAMPLE / ((performance.now() - began) / 1000);
}
