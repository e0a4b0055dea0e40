import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { SHAPES } from "../../../src/ruby/nodes.js";
import { ROOT } from "../../support/command.js";

const page = readFileSync(join(ROOT, "docs/nodes.md"), "utf8");

it("docs/nodes.md has every node type", () => {
  expect(Array.from(page.matchAll(/^### `(.*)`$/gm), ([, type]) => type)).toEqual(Object.keys(SHAPES));
});
