// Follows docs/tutorial.md in a copy of examples/shop. The first line of a code block says what to do with it:
//
//   console          run each `$` line, and compare its output. A `…` line stands for any number of lines
//   ruby from=FILE   the file has this text
//   ruby into=FILE   put this text before the file's last `end`
//   yaml as=FILE     this text is now the whole file
//   sh               make the copy, which the test has already done
import { execa } from "execa";
import MarkdownIt from "markdown-it";
import { cpSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { COMMAND, NODE_FLAGS, project, ROOT, write } from "../../support/command.js";

const ELISION = "…";

/** The output with `…` where the page has one. From a line that differs on, the output is left whole, for the diff. */
function elided(output: string[], shown: string[]): string[] {
  if (shown.length === 0) return output;
  if (shown[0] !== ELISION) return [...output.slice(0, 1), ...elided(output.slice(1), shown.slice(1))];
  const next = shown.length === 1 ? output.length : output.indexOf(shown[1]!);
  return next < 0 ? output : [ELISION, ...elided(output.slice(next), shown.slice(1))];
}

/** Runs the commands of a `console` block. Each has a shell of its own, in which `$?` is that of the one before. */
async function checkSession(cwd: string, session: string): Promise<void> {
  const program = [process.execPath, ...NODE_FLAGS, COMMAND].map((word) => `'${word}'`).join(" ");
  let status = 0;
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = step.trimEnd().split("\n");
    const script = `exec 2>&1; changeling() { ${program} "$@"; }; (exit ${status}); ${command}`;
    const { stdout, exitCode } = await execa("sh", ["-c", script], { cwd, reject: false });
    expect(elided(stdout.split("\n"), shown).join("\n"), `$ ${command}`).toBe(shown.join("\n"));
    status = exitCode!;
  }
}

it("each step of the tutorial gives the output that the page shows", async () => {
  const shop = project();
  // `npm run demo` leaves the state of its run in the example.
  cpSync(join(ROOT, "examples/shop"), shop, { recursive: true, filter: (path) => basename(path) !== ".changeling" });
  const read = (file: string): string => readFileSync(join(shop, file), "utf8");
  const page = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8");
  const blocks = new MarkdownIt().parse(page, {}).filter(({ type }) => type === "fence");
  expect(blocks.map(({ info }) => info)).toContain("console");

  for (const { info, content } of blocks) {
    const [language, action, file = ""] = info.split(/[ =]/);
    if (language === "console") await checkSession(shop, content);
    else if (action === "from") expect(read(file)).toContain(content);
    else if (action === "into") write(shop, { [file]: read(file).replace(/end\n$/, () => `\n${content}end\n`) });
    else if (action === "as") write(shop, { [file]: content });
    else expect(info, "a code block that the test cannot follow").toBe("sh");
  }
});
