// Compiles the TypeScript sources into dist/, without checking types (`npm run typecheck` does that).
// Each file is replaced in one step, and only if it changed, so a command that is running is not disturbed.
import { build } from "esbuild";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { globSync } from "tinyglobby";

const { outputFiles } = await build({
  entryPoints: globSync("{src,mutators,integrations}/**/*.{ts,tsx}", { ignore: "**/*.d.ts" }),
  outbase: ".",
  outdir: "dist",
  format: "esm",
  platform: "node",
  target: "node20",
  write: false,
});

// The cache is good only for the build that wrote it.
const hash = createHash("sha256");
for (const path of ["package.json", ...globSync("integrations/**/*.rb").sort()]) hash.update(readFileSync(path));
for (const { contents } of outputFiles.toSorted((a, b) => (a.path < b.path ? -1 : 1))) hash.update(contents);
const digest = hash.digest("hex");
const files = [...outputFiles, { path: "dist/digest", contents: Buffer.from(digest), text: digest }];

for (const { path, contents, text } of files) {
  if (existsSync(path) && readFileSync(path).equals(contents)) continue;
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(draft, path);
}
