import { readFileSync } from "node:fs";

/** Every construct that Ruby 3.3 has, in its rare spellings too. The file has one program a line, with ⏎ for a break. */
export const CONSTRUCTS = readFileSync(new URL("fixtures/constructs.txt", import.meta.url), "utf8")
  .trimEnd()
  .split("\n")
  .map((line) => `${line.replaceAll("⏎", "\n")}\n`);
