// npm run bench -- growth
//
// Shows how the cost of one long subject grows: each kind is made at one length and at four times that length. The
// time is the CPU time of a dry run that writes the JSON report, Ruby's compile checks included, less that of a run on
// a subject of one row. Linear growth gives a ratio near 4, and quadratic growth one near 16.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { JsonReport } from "../../src/report/formats/json.js";
import { packaged } from "../../src/support/package.js";

function rows(count: number, row: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => row(index)).join(separator);
}

function statement(index: number): string {
  if (index % 3 === 0) return `v${index} = x.foo(${index}) + sum`;
  return index % 3 === 1 ? `sum += v${index - 1} if x > ${index}` : `bar(sum, "s${index}")`;
}

const KINDS: readonly (readonly [name: string, rows: number, code: (count: number) => string])[] = [
  ["lines of a method", 500, (count) => `def a(x)\nsum = 0\n${rows(count, statement)}\nsum\nend`],
  ["heredocs in a method", 125, (count) => `def a(x)\n${rows(count, (at) => `x.foo(<<~A)\n  ${at} #{x}\nA`)}\nend`],
  [
    "branches of a case",
    500,
    (count) => `def a(x)\ncase x\n${rows(count, (at) => `when ${at} then b(:c${at})`)}\nend\nend`,
  ],
  ["keywords of a call", 500, (count) => `def a(x)\nb(\n${rows(count, (at) => `k${at}: x + ${at},`)}\n)\nend`],
  ["elements of an array", 2000, (count) => `A = [\n${rows(count, (at) => `${at},`)}\n]`],
  ["elements on one line", 2000, (count) => `A = [${rows(count, String, ", ")}]`],
  ["pairs of a hash", 2000, (count) => `A = {\n${rows(count, (at) => `k${at}: "v${at}",`)}\n}`],
];

function measure(code: string): { seconds: number; mutations: number; bytes: number } {
  const cwd = mkdtempSync(join(tmpdir(), "changeling-bench-"));
  try {
    mkdirSync(join(cwd, "lib"));
    writeFileSync(join(cwd, "lib/long.rb"), `class Long\n${code}\nend\n`);
    const command = [process.execPath, packaged("dist/src/cli/main.js"), "--dry-run", "--report", "json:report.json"];
    // The last line that `times` prints is the user and the system time of the shell's children, as in `0m1.5s 0m0.1s`.
    const times = execFileSync("sh", ["-c", '"$@" >/dev/null && times', "sh", ...command], { cwd, encoding: "utf8" });
    const parts = [...times.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
    const seconds = parts.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
    const path = join(cwd, "report.json");
    const { summary } = JSON.parse(readFileSync(path, "utf8")) as JsonReport;
    return { seconds, mutations: summary.mutations, bytes: statSync(path).size };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const fixed = measure("A = [1]").seconds;
for (const [name, count, code] of KINDS) {
  const [short, long] = [measure(code(count)), measure(code(4 * count))];
  const [before, after] = [short.seconds - fixed, long.seconds - fixed];
  const times = (key: "mutations" | "bytes"): string => (long[key] / short[key]).toFixed(1);
  console.log(
    `${count} → ${4 * count} ${name}: ${before.toFixed(1)} s → ${after.toFixed(1)} s, ${(after / before).toFixed(1)} times; ` +
      `${times("mutations")} times the mutations, and ${times("bytes")} times the report`,
  );
}
