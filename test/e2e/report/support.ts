import { execaSync } from "execa";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { changeling, project } from "../../support/command.js";

/**
 * The path of a program, or null with a word on the skip. In CI, a missing one is a failure. The first of `preferred`
 * that is there takes its place.
 */
export function program(name, preferred = []) {
  const find = (wanted) => execaSync("sh", ["-c", 'command -v "$1"', "sh", wanted], { reject: false }).stdout;
  const path = [...preferred, name].map(find).find(Boolean);
  if (path) return path;
  if (process.env.CI === "true") throw new Error(`${name} is not on PATH.`);
  console.warn(`Skipping the tests that need ${name}, which is not on PATH.`);
  return null;
}

export const read = (folder, path) => readFileSync(join(folder, path), "utf8");

/** What would end a string, a tag or a cell, or start a command, in one format or another. */
export const MARKUP = "</script><img src=x onerror=alert(1)>]]> | ``` <!-- %0A {0} [a](b) @team ::error::x ##[error]x";
export const AWKWARD_FILE = "lib/</script>]]>|,%0A#?::error::\x1b[31m.rb";
/** As a person is shown it. */
export const AWKWARD_PATH = AWKWARD_FILE.replace("\x1b", "\\x1b");

/** A project with that markup, escape codes and invalid bytes in its source, its paths and its tests' names. */
function awkwardProject() {
  const source = `class Sign
  def |(size)
    # ${MARKUP} \x1b[2J \xff
    size > 2 # ${MARKUP} \x1b]0;title\x07 \xff
  end

  def text
    "
::error::x"
  end

  def red = nil
end
`;
  const name = JSON.stringify(MARKUP).replaceAll("#", "\\#");
  const spec = `Dir["lib/*/*.rb"].each { require "./#{_1}" }
NAME = ${name} + " \\e[31m \\xff\\n::error::x"
RSpec.describe(Sign) do
  it("is large #{NAME}") { expect(Sign.new | 9).to be(true) }
  it("is small") { expect(Sign.new | 0).to be(false) }
  it("is idle #{NAME}") { Sign.new.text rescue nil }
  it("is red") { Sign.new.red || raise(NAME) }
end
`;
  return project({ [AWKWARD_FILE]: Buffer.from(source, "latin1"), "spec/sign_spec.rb": spec });
}

/** Runs that project, and writes each format to a file of its name in out/. */
export async function awkwardRun(formats) {
  const folder = awkwardProject();
  const reports = ["json", ...formats].flatMap((format) => ["--report", `${format}:out/report.${format}`]);
  const result = await changeling(folder, ["-j1", ...reports]);
  if (result.exitCode !== 3) throw new Error(`Exit ${result.exitCode}:\n${result.stderr}`);
  const output = (format) => read(folder, `out/report.${format}`);
  const report = JSON.parse(output("json"));
  const findings = report.subjects.flatMap(({ mutations }) => mutations.filter(({ status }) => status === "alive"));
  const clearest = report.gaps.map(({ mutations }) => findings.find(({ id }) => id === mutations[0]));
  return { ...result, folder, output, report, findings, clearest };
}
