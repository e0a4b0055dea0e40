// Fetches the gems and what they need into tmp/bench, which git ignores. Only this step uses the network.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { packaged } from "../../src/support/package.js";
import { FRAMEWORKS, type Gem } from "./gems.js";

export const DOWNLOADS = packaged("tmp/bench");
export const KIMERA_VERSION = "0.1.6";

export interface Ruby {
  readonly version: string;
  /** kimera needs Ruby 3.4 or later. */
  readonly hasKimera: boolean;
}

/** Installs the suites' gems for the `ruby` on PATH into a folder of their own, and has all later commands use it. */
export function installDependencies(gems: readonly Gem[]): Ruby {
  const version = execFileSync("ruby", ["-e", "print RUBY_VERSION"], { encoding: "utf8" });
  const hasKimera = version.localeCompare("3.4", "en", { numeric: true }) >= 0;
  const home = join(DOWNLOADS, `gems-${version}`);
  mkdirSync(home, { recursive: true });
  const path = join(home, "bin") + delimiter + process.env["PATH"];
  Object.assign(process.env, { GEM_HOME: home, PATH: path, LANG: "C.UTF-8" });
  const needs = Object.fromEntries(gems.flatMap((gem) => Object.entries(gem.needs)));
  bundle(home, { ...FRAMEWORKS, ...needs, ...(hasKimera && { kimera: KIMERA_VERSION }) });
  return { version, hasKimera };
}

export function bundle(folder: string, gems: Record<string, string>): void {
  const lines = Object.entries(gems).map(([name, version]) => `gem "${name}", "${version}"\n`);
  writeFileSync(join(folder, "Gemfile"), `source Gem.sources.to_a.first\n${lines.join("")}`);
  const install = "bundle check >/dev/null 2>&1 || bundle install >&2";
  execFileSync("sh", ["-c", install], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** Makes a copy of a gem in which its plain command passes. */
export function copyGem(gem: Gem, folder: string): void {
  const release = `${gem.name}-${gem.version}`;
  if (!existsSync(join(DOWNLOADS, release))) {
    const run = (...args: string[]): unknown => execFileSync("gem", args, { cwd: DOWNLOADS });
    if (!existsSync(join(DOWNLOADS, `${release}.gem`))) run("fetch", gem.name, "--version", gem.version);
    if (!existsSync(join(DOWNLOADS, `${release}.gem`))) {
      throw new Error(`Could not fetch ${release}. Check \`gem sources\`, or put ${release}.gem into ${DOWNLOADS}.`);
    }
    run("unpack", `${release}.gem`);
  }
  cpSync(join(DOWNLOADS, release), folder, { recursive: true });
  rmSync(join(folder, "Gemfile"), { force: true });
  gem.prepare(folder);
}
