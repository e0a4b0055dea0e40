import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/command.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const exists = (path) => existsSync(join(ROOT, path));
const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, capture]) => capture);
const withoutCode = (text) => text.replace(/^```[^]*?^```/gm, "").replace(/`[^`\n]*`/g, "");

const PAGES = globSync(["*.md", "docs/*.md"], { cwd: ROOT });

/** GitHub makes a heading's anchor from its letters, digits, hyphens and spaces. */
function anchorsOf(page) {
  const headings = captures(read(page), /^#+ (.*)$/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(PAGES)("%s", (page) => {
  it("links only to files and headings that exist", () => {
    const broken = captures(withoutCode(read(page)), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(page), file) : page;
      return !exists(target) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  it("names only files of the repository that exist", () => {
    const paths = captures(
      read(page),
      /`((?:src|integrations|mutators|meta|bench|scripts|schemas|examples)\/[\w./-]*)`/g,
    );
    expect(paths.filter((path) => !exists(path) && !/[A-Z]{4}/.test(path))).toEqual([]);
  });

  it("uses only flags and npm scripts that exist", () => {
    const known = captures(read("docs/commands.md") + read("docs/configuration.md"), /[ `]--([\w-]+)/g);
    const flags = captures(read(page), /(?<![\w/])changeling( [^`\n]*)/g).flatMap((line) =>
      captures(line, / --([\w-]+)/g),
    );
    expect(flags.filter((flag) => !known.includes(flag.replace(/^no-/, "")))).toEqual([]);

    const { scripts } = JSON.parse(read("package.json"));
    expect(captures(read(page), /npm run ([\w:]+)/g).filter((name) => !(name in scripts))).toEqual([]);
  });
});

it("lists every page in the README", () => {
  expect(PAGES.filter((page) => page !== "README.md" && !read("README.md").includes(`](${page})`))).toEqual([]);
});

it("points only to pages that exist, in messages and comments", () => {
  const sources = globSync(["{src,integrations,mutators,meta,scripts,bench,gem,action}/**/*.{ts,tsx,js,rb}"], {
    cwd: ROOT,
  });
  const named = sources.flatMap((file) =>
    captures(read(file), /(?<!`)\b(docs\/[\w-]+\.md)/g).map((page) => [file, page]),
  );
  expect(named.filter(([, page]) => !exists(page))).toEqual([]);
});
