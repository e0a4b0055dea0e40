// npm run bench -- syntax [--limit FILES] [--examples N] [PATH…]
//
// Compares our tree of each distinct .rb file with the `parser` gem's, and unparses it. Without a path it takes the
// installed Ruby, its gems and vendor/. It shows N examples of each kind of difference (default: 2), and exits with 1
// if a check misses its target. The gem's answers are kept in tmp/corpus. `npm test` runs a slice.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gemEnvironment, ROOT } from "../../scripts/install.js";
import { checkCorpus, percentPassed, type Tally } from "./check.js";
import { corpusFiles, installedFolders } from "./files.js";

function print(tally: Tally, examples: number): void {
  const { check, checked, differences } = tally;
  const share = `${percentPassed(tally).toFixed(3)}%, target ${check.target}%`;
  console.log(`${check.name}: ${checked - differences.length} of ${checked} ${check.unit} (${share})`);
  for (const kind of new Set(differences.map((difference) => difference.kind))) {
    const alike = differences.filter((difference) => difference.kind === kind);
    console.log(`  ${alike.length} × ${kind}`);
    for (const { path, detail } of alike.slice(0, examples)) console.log(`      ${path}: ${detail}`);
  }
}

const { values, positionals } = parseArgs({
  options: { limit: { type: "string", default: "Infinity" }, examples: { type: "string", default: "2" } },
  allowPositionals: true,
});
Object.assign(process.env, gemEnvironment());
const files = corpusFiles(positionals.length > 0 ? positionals : installedFolders(), Number(values.limit));
console.log(`${files.length} files`);
const tallies = await checkCorpus(files, {
  cache: join(ROOT, "tmp/corpus"),
  // A run takes minutes, so what it finds shows at once.
  onDifference: ({ name }, { detail }, index) => console.error(`[${index + 1}] ${name}: ${files[index]}: ${detail}`),
});
for (const tally of tallies) print(tally, Number(values.examples));
process.exitCode = tallies.every((tally) => percentPassed(tally) >= tally.check.target) ? 0 : 1;
