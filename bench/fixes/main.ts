// npm run bench -- fixes [SET]
//
// Turns back each bug fix of bench/fixes/fixes.tsv, or those of one set, and says whether that is one of our mutations.
// To label more fixes, list the small changes between a gem's releases: `npx tsx bench/fixes/list.ts rack 2.2.3 2.2.4`.
//
// The match is strict, so a fix that also renames a variable, or that takes two of our mutations, is a miss. Some misses
// get no operator on purpose, as its mutations could often not be killed: swapping two statements, `unless a.nil?` to
// `if a`, and `**options` to `options`.
import type { Mutation } from "../../src/mutations/mutation.js";
import { OPTIONS } from "../mutations/library.js";
import { changesIn, type Change } from "./changes.js";
import { readLabels, type Labelled } from "./labels.js";
import { revertsOf } from "./revert.js";

function changeOf({ gem, from, to, file, expression }: Labelled): Change {
  const change = changesIn(`${gem}-${from}`, `${gem}-${to}`, file).find(({ after }) => after.expression === expression);
  if (!change) throw new Error(`${expression} did not change between ${gem} ${from} and ${to}. Correct fixes.tsv.`);
  return change;
}

function wasJudged({ edition, settled }: Mutation): boolean {
  return !edition && (!settled || settled.edition !== undefined);
}

const wanted = process.argv[2];
const fixes = readLabels().filter(({ set, label }) => label === "fix" && set === (wanted ?? set));
const reverts = await revertsOf(fixes.map(changeOf), { ...OPTIONS, operators: "light" });
for (const [at, { set, gem, to, expression, note }] of fixes.entries()) {
  const [revert] = reverts[at]!;
  const outcome = revert ? [revert.operator, revert.settled?.status].filter(Boolean).join(", ") : "MISSED";
  console.log([set, `${gem} ${to}`, expression, outcome, note].join("\t"));
}

console.log("\n| Set | Fixes | Among the first edition's mutations | Among today's |\n| --- | --- | --- | --- |");
for (const name of new Set(fixes.map(({ set }) => set))) {
  const own = reverts.filter((_, at) => fixes[at]!.set === name);
  const share = (test: (mutation: Mutation) => boolean): string => {
    const { length } = own.filter((mutations) => mutations.some(test));
    return `${length} (${Math.round((100 * length) / own.length)}%)`;
  };
  console.log(`| ${name} | ${own.length} | ${share(wasJudged)} | ${share(({ settled }) => !settled)} |`);
}
