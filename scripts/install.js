// Installs what is missing of the npm packages and gems. It must run on a fresh clone, so it imports no package.
// Gems go into vendor/, which needs no root and leaves the machine's own alone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

function stop(message) {
  console.error(message);
  process.exit(1);
}

function ruby(code, args = [], env = {}) {
  const result = spawnSync("ruby", ["-e", code, ...args], { encoding: "utf8", env: { ...process.env, ...env } });
  if (result.status !== 0) stop(`Could not run ruby. Put Ruby 3.1 or later on PATH.\n${result.stderr ?? ""}`);
  return result.stdout;
}

/** One for each Ruby, as compiled extensions fit only their own. */
function gemFolder() {
  return join(ROOT, "vendor/gems", ruby("print RUBY_VERSION"));
}

/** The variables by which Ruby finds the gems installed here, beside its own. */
export function gemEnvironment(folder = gemFolder()) {
  return {
    // A separator at the end keeps the default folders.
    GEM_PATH: `${folder}${delimiter}${process.env.GEM_PATH ?? ""}`,
    PATH: `${join(folder, "bin")}${delimiter}${process.env.PATH}`,
  };
}

export function installPackages() {
  const read = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
  const { packages } = read("package-lock.json");
  const isInstalled = (name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(ROOT, manifest)) && read(manifest).version === packages[`node_modules/${name}`]?.version;
  };
  if (Object.keys(read("package.json").devDependencies).every(isInstalled)) return;

  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  if (spawnSync("npm", args, { cwd: ROOT, stdio: "inherit" }).status !== 0) stop("Could not install the npm packages.");
}

export function installGems(gems) {
  const folder = gemFolder();
  const env = { ...process.env, ...gemEnvironment(folder) };
  const missing = "ARGV.each_slice(2) { |name, wanted| puts Gem::Specification.find_all_by_name(name, wanted).empty? }";
  const answers = ruby(
    missing,
    gems.flatMap(({ name, version, accepts = version }) => [name, accepts]),
    env,
  ).split("\n");

  // GEM_HOME, unlike --install-dir, lets the gems that the machine has serve as dependencies.
  const paths = ruby("print Gem.path.join(File::PATH_SEPARATOR)", [], env);
  const options = { stdio: "inherit", env: { ...env, GEM_HOME: folder, GEM_PATH: paths } };
  const flags = [
    "--no-document",
    "--no-user-install",
    "--conservative",
    "--minimal-deps",
    "--bindir",
    join(folder, "bin"),
  ];
  const absent = gems.filter((_, index) => answers[index] === "true");
  // A `gemhome` in a gemrc, as conda's Ruby has, wins over GEM_HOME.
  const home = () => spawnSync("gem", ["env", "home"], { env: options.env, encoding: "utf8" }).stdout?.trim();
  if (absent.length > 0 && home() !== folder) flags.push("--install-dir", folder);
  for (const { name, version, optional } of absent) {
    console.log(`Installing ${name} ${version} into vendor/`);
    if (spawnSync("gem", ["install", name, "--version", version, ...flags], options).status === 0) continue;
    if (!optional || process.env.CI === "true") stop(`Could not install the gem ${name} ${version}.`);
    console.error(`Could not install the gem ${name} ${version}. The tests that need it will skip.`);
  }
}
