// `npm run bench -- NAME` builds the command and starts one of the benchmarks below.
import { execaSync } from "execa";
import { readFileSync } from "node:fs";
import { packaged } from "../src/support/package.js";

interface Benchmark {
  readonly file: string;
  readonly summary: string;
  /** It answers `--help` by itself. For the others, the usage is the comment at the top of the file. */
  readonly hasHelp?: true;
  readonly nodeFlags?: readonly string[];
}

const SPEED: Benchmark = {
  file: "speed/main.ts",
  summary: "Our speed and verdicts on six real gems, beside other tools",
  hasHelp: true,
};

const BENCHMARKS = new Map<string, Benchmark>([
  ["speed", SPEED],
  ["large", { file: "large/main.ts", summary: "Time and memory on a generated project of 100,000 lines" }],
  ["shards", { file: "scale/money.ts", summary: "Three shards and a queue, against a single run of money" }],
  ["queue", { file: "scale/coordinator.ts", summary: "The verdicts a second that a queue's coordinator can take" }],
  ["subjects", { file: "subjects.ts", summary: "The time to list the subjects of 10,000 and 100,000 lines" }],
  [
    "mutations",
    { file: "mutations/speed.ts", summary: "The rate and memory of making mutations", nodeFlags: ["--expose-gc"] },
  ],
  ["growth", { file: "mutations/growth.ts", summary: "How the time to mutate one subject grows with its length" }],
  ["browse", { file: "browse.ts", summary: "How fast `changeling browse` opens and answers on 100,000 mutations" }],
  [
    "projects",
    { file: "projects/main.ts", summary: "Checks that real projects work with no configuration", hasHelp: true },
  ],
  ["syntax", { file: "corpus/main.ts", summary: "Checks our parser and unparser against the `parser` gem" }],
  ["validity", { file: "mutations/check.ts", summary: "Checks that mutations are valid and distinct" }],
  ["lines", { file: "mutations/lines.ts", summary: "Checks a report's unmutated lines against Ruby's line coverage" }],
  ["fixes", { file: "fixes/main.ts", summary: "Checks which real bug fixes, turned back, are among our mutations" }],
  ["weights", { file: "core/main.ts", summary: "Fits and checks the weights of `--operators core`" }],
]);

const USAGE = `npm run bench -- [NAME] [arguments]

${Array.from(BENCHMARKS, ([name, { summary }]) => `  ${name.padEnd(11)}${summary}`).join("\n")}

Without a name, the arguments go to speed, as in \`npm run bench -- money core\`.
\`npm run bench -- NAME --help\` says how to run one.`;

function topComment(path: string): string {
  return /^(\/\/.*\n)*/.exec(readFileSync(path, "utf8"))![0].replace(/^\/\/ ?/gm, "");
}

function main(words: readonly string[]): number {
  const isHelp = (word: string): boolean => word === "--help" || word === "-h";
  const [first = ""] = words;
  if (isHelp(first)) {
    console.log(USAGE);
    return 0;
  }
  const named = BENCHMARKS.get(first);
  const { file, hasHelp, nodeFlags = [] } = named ?? SPEED;
  const [path, args] = [packaged(`bench/${file}`), words.slice(named ? 1 : 0)];
  if (!args.some(isHelp)) execaSync(process.execPath, ["scripts/build.js"], { cwd: packaged("."), stdio: "inherit" });
  else if (!hasHelp) {
    process.stdout.write(topComment(path));
    return 0;
  }

  const command = [...nodeFlags, "--import", import.meta.resolve("tsx"), path, ...args];
  // npm starts us in the repository's root. A path among the arguments is meant from where the user is.
  const cwd = process.env.INIT_CWD ?? process.cwd();
  const { exitCode = 1 } = execaSync(process.execPath, command, { cwd, stdio: "inherit", reject: false });
  if (exitCode === 2 && !named) console.error("`npm run bench -- --help` lists the other benchmarks.");
  return exitCode;
}

process.exitCode = main(process.argv.slice(2));
