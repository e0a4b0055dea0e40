import { describe, expect, it } from "vitest";
import { checkCorpus, percentPassed } from "../../../bench/corpus/check.js";
import { corpusFiles, installedFolders } from "../../../bench/corpus/files.js";
import { statSync } from "node:fs";
import { project } from "../../support/command.js";
import { CONSTRUCTS } from "../../unit/ruby/constructs.js";

describe("beside the parser gem", () => {
  it.each([
    ["LF", (code) => code],
    ["CRLF", (code) => code.replaceAll("\n", "\r\n")],
    ["a BOM", (code) => `\ufeff${code}`],
  ])("every construct is the same with %s", async (_, save) => {
    const folder = project(Object.fromEntries(CONSTRUCTS.map((code, index) => [`${index + 1}.rb`, save(code)])));
    for (const { checked, differences } of await checkCorpus(corpusFiles([folder]))) {
      expect(differences).toEqual([]);
      expect(checked).toBeGreaterThanOrEqual(CONSTRUCTS.length);
    }
  });

  it("a slice of the installed Ruby meets every target", async () => {
    const files = corpusFiles(installedFolders(), 220).filter((path) => statSync(path).size < 20_000);
    for (const tally of await checkCorpus(files)) {
      const { check, checked, differences } = tally;
      expect(checked).toBeGreaterThan(150);
      expect(percentPassed(tally), JSON.stringify({ [check.name]: differences })).toBeGreaterThanOrEqual(check.target);
    }
  });
});
