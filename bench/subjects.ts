// npm run bench -- subjects
//
// Times `changeling subjects --json` on generated projects of 10,000 and 100,000 lines, and prints the best of three.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packaged } from "../src/support/package.js";

const LINES_A_FILE = 100;
const RUNS = 3;

function method(index: number): string {
  return `    def price_${index}(items, rate: ${index})
      return 0 if items.nil? || items.empty?

      total = items.select { |item| item.price > rate }.sum { |item| item.price * item.count }
      @log << "#{items.size} items at #{rate}" unless total.zero?
      { total: total, tax: (total * RATE).round(2) }
    end
`;
}

function file(index: number): string {
  const methods = Array.from({ length: 12 }, (_, number) => method(number)).join("\n");
  return `module Shop\n  class Order${index} < Base\n    RATE = 0.2\n${methods}  end\nend\n`;
}

/** The best of a few runs, in seconds. */
function measure(lines: number): number {
  const root = mkdtempSync(join(tmpdir(), "changeling-bench-"));
  try {
    mkdirSync(join(root, "lib"));
    for (let index = 0; index < lines / LINES_A_FILE; index++)
      writeFileSync(join(root, `lib/order_${index}.rb`), file(index));
    const times = Array.from({ length: RUNS }, () => {
      const start = performance.now();
      execFileSync(process.execPath, [packaged("dist/src/cli/main.js"), "subjects", "--json"], {
        cwd: root,
        maxBuffer: Infinity,
      });
      return (performance.now() - start) / 1000;
    });
    return Math.min(...times);
  } finally {
    rmSync(root, { recursive: true });
  }
}

const [small, large] = [measure(10_000), measure(100_000)];
console.log(` 10,000 lines: ${small.toFixed(2)} s`);
console.log(
  `100,000 lines: ${large.toFixed(2)} s (target: under 3), ${(large / small).toFixed(1)} times as long (at most 12)`,
);
