import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const read = (path: string): string => readFileSync(join(ROOT, path), "utf8");

/** A source with no comments, and with each string that is continued on the next line in one piece. */
const textOf = (path: string): string =>
  read(path)
    .replace(/^\s*(#|\/\/|\/?\*).*$/gm, "")
    .replace(/["`] [+\\]\n\s*["`]/g, "");

it("each message that docs/troubleshooting.md quotes is in the source", () => {
  const sources = globSync(["src/**/*.{ts,tsx}", "integrations/**/*.rb"], { cwd: ROOT }).map(textOf);
  const messages = Array.from(read("docs/troubleshooting.md").matchAll(/\*\*(.+?)\*\*/g), ([, message]) => message!);
  const isInSource = (message: string): boolean =>
    sources.some((source) => message.split("…").every((part) => source.includes(part.trim())));

  expect(messages).not.toEqual([]);
  expect(messages.filter((message) => !isInSource(message))).toEqual([]);
});
