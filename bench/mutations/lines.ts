// npm run bench -- lines REPORT
//
// Compares the lines that a JSON report lists as unmutated with Ruby's own line coverage. In the project's folder:
//   changeling --dry-run --report json:report.json
//   npm --prefix PATH/TO/THIS/REPOSITORY run bench -- lines report.json
import { execFileSync } from "node:child_process";
import { readReport } from "../../src/report/read.js";
import { rubyFilesIn, SOURCE_FOLDERS } from "../../src/subjects/files.js";

const STUBS = `puts JSON.generate(ARGV.flat_map do |path|
  Coverage.line_stub(path).each_with_index.filter_map { |count, index| "#{path}:#{index + 1}" if count }
rescue SyntaxError
  []
end)`;

const { subjects, unmutated = [] } = readReport(process.argv[2]!);
const files = SOURCE_FOLDERS.flatMap((folder) => rubyFilesIn(".", folder));
const stubs = execFileSync("ruby", ["-W0", "-rcoverage", "-rjson", "-e", STUBS, ...files], { maxBuffer: Infinity });
const executable = new Set(JSON.parse(stubs.toString()) as string[]);
const mutated = new Set(
  subjects.flatMap(({ file, mutations }) =>
    mutations
      .filter(({ status }) => status !== "ignored" && status !== "equivalent")
      .map(({ line }) => `${file}:${line}`),
  ),
);
const reasons = new Map(
  unmutated.flatMap(({ file, lines, reason }) => lines.map((line) => [`${file}:${line}`, reason])),
);

const without = [...executable].filter((place) => !mutated.has(place));
const unexplained = without.filter((place) => !reasons.get(place));
const extra = [...reasons.keys()].filter((place) => place.includes(".rb:") && !executable.has(place));
const share = ({ length }: string[]): string => `${length} (${((100 * length) / executable.size).toFixed(1)}%)`;
console.log(`${executable.size} executable lines, ${share(without)} with no mutation`);
console.log(`With no reason either: ${share(unexplained)}`, ...unexplained);
console.log(`Listed, but not executable to Ruby: ${share(extra)}`, ...extra);
