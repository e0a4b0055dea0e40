// Compiles the TypeScript sources into dist/, without checking types (`npm run typecheck` does that).
// Each file is replaced in one step, and only if it changed, so a command that is running is not disturbed.
import { build } from "esbuild";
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

for (const { path, contents, text } of outputFiles) {
  if (existsSync(path) && readFileSync(path).equals(contents)) continue;
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(draft, path);
}
