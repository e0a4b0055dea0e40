import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { GENERATED } from "../../scripts/docs/files.js";
import { packaged } from "../../src/support/package.js";

it.each(Object.entries(GENERATED))("%s is what `npm run docs` makes", async (path, generate) => {
  expect(readFileSync(packaged(path), "utf8")).toBe(await generate());
});
