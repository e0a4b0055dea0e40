// Bundles the TypeScript sources into dist/, without checking types (`npm run typecheck` does that). Node takes longer
// to find and link hundreds of small modules than to run them, so the packages that every run loads are bundled too.
//
// A command that is running is not disturbed: each file is replaced in one step, and the chunks of earlier builds stay.
// `--clean` empties dist/ first.
import { build } from "esbuild";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";

/**
 * The other packages load from node_modules. Few commands need them, or they read files of their own, as Prism does.
 * Ink's yoga-layout has no licence file to pass on, so it is a dependency of ours and stays outside too.
 */
const BUNDLED = [
  "@hyrious/marshal",
  "diff",
  "execa",
  "ink",
  "leven",
  "picomatch",
  "react",
  "tinyglobby",
  "yaml",
  "yargs",
  "zod",
];

/** With `DEV=true` in the user's environment, Ink would load React's developer tools and read its own package.json. */
const withoutInkTools = {
  name: "without-ink-tools",
  setup(bundler) {
    bundler.onLoad({ filter: /ink\/build\/utils\.js$/ }, () => ({ contents: "export const isDev = () => false;" }));
    bundler.onLoad({ filter: /ink\/build\/devtools\.js$/ }, () => ({ contents: "" }));
  },
};

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const common = { outbase: ".", outdir: "dist", format: "esm", target: "node20", write: false };

const page = await build({ ...common, entryPoints: ["src/report/page/page.ts"] });
const program = await build({
  ...common,
  // The command and the library share their chunks, so a plugin that imports the library gets the command's classes.
  entryPoints: ["src/cli/main.ts", "src/index.ts"],
  platform: "node",
  bundle: true,
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  // A CommonJS package calls `require` for Node's own modules, and an ES module has no such function.
  banner: {
    js: 'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);',
  },
  // The output names its sources. Those names must not depend on where a linked node_modules lies.
  preserveSymlinks: true,
  metafile: true,
  // React is several times slower unless it is built for production.
  define: { "process.env.NODE_ENV": '"production"' },
  plugins: [withoutInkTools],
});
const scripts = [...page.outputFiles, ...program.outputFiles].sort((a, b) => (a.path < b.path ? -1 : 1));

/** The name, version and licence text of each package that has code in the bundle. */
function licences() {
  const folders = Object.keys(program.metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const entries = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
  return ["The files in this folder hold code of these packages.\n", ...entries].join(`\n${"-".repeat(80)}\n\n`);
}

// The cache is good only for the build that wrote it.
const hash = createHash("sha256");
for (const path of ["package.json", ...globSync("integrations/**/*.rb").sort()]) hash.update(readFileSync(path));
for (const { contents } of scripts) hash.update(contents);

const files = [
  // An entry point is written after the chunks that it imports, as `chunks` sorts before `src`.
  ...scripts,
  { path: "dist/THIRD-PARTY-LICENSES.txt", text: licences() },
  { path: "dist/digest", text: hash.digest("hex") },
];

if (process.argv.includes("--clean")) rmSync("dist", { recursive: true, force: true });
for (const { path, text } of files) {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(text))) continue;
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(draft, path);
}
