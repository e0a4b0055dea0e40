// Packs the npm tarball and the gems into pkg/. There is a plain gem, and one for each platform that also carries Node.
import { execaSync } from "execa";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { globSync } from "tinyglobby";
import { carryNode } from "./carried-node.js";
import { downloadNode, PLATFORMS, Unavailable } from "./conda.js";
import { ROOT } from "./install.js";
import { ENV } from "./install-package.js";

export const PLAIN = "ruby";
export const ALL_PLATFORMS = [PLAIN, ...Object.keys(PLATFORMS)];
export const DESTINATION = join(ROOT, "pkg");
export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** The platforms that the command line names, or else all. It exits if a name is unknown. */
export function platformsFrom(names) {
  const unknown = names.find((platform) => !ALL_PLATFORMS.includes(platform));
  if (unknown === undefined) return names.length > 0 ? [...new Set(names)] : ALL_PLATFORMS;
  console.error(`There is no gem for ${unknown}. The platforms are ${ALL_PLATFORMS.join(", ")}.`);
  process.exit(2);
}

/** Returns the tarball's path. npm first builds dist/ afresh, by the script `prepare`. */
export function packTarball() {
  mkdirSync(DESTINATION, { recursive: true });
  execaSync("npm", ["pack", "--pack-destination", DESTINATION], { cwd: ROOT, env: ENV, extendEnv: false });
  return announce(join(DESTINATION, `${MANIFEST.name}-${MANIFEST.version}.tgz`));
}

/** Builds dist/ afresh. Returns the gems that it could pack, and the platforms whose Node could not be had. */
export function packGems(platforms) {
  execaSync(process.execPath, ["scripts/build.js", "--clean"], { cwd: ROOT, stdio: "inherit" });
  mkdirSync(DESTINATION, { recursive: true });
  const [gems, unavailable] = [[], []];
  for (const platform of platforms) {
    const scratch = mkdtempSync(join(tmpdir(), "changeling-gem-"));
    try {
      gems.push({ platform, file: announce(packGem(platform, scratch)) });
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      unavailable.push(platform);
      console.error(`Cannot build the gem for ${platform}: ${error.message}`);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  return { gems, unavailable };
}

/** Gathers a gem's files in `scratch`, packs them and returns the gem's path. */
function packGem(platform, scratch) {
  const folder = join(scratch, "gem");
  if (platform !== PLAIN) carryNode(downloadNode(platform, join(scratch, "conda")), join(folder, "node"));
  const copy = (from, to) => cpSync(join(ROOT, from), join(folder, to), { recursive: true });
  for (const path of globSync(["package.json", ...MANIFEST.files], { cwd: ROOT })) copy(path, join("package", path));
  for (const name of ["exe", "lib"]) copy(join("gem", name), name);
  copy("LICENSE", "LICENSE");
  return execaSync("ruby", [join(ROOT, "gem/build.rb"), platform, DESTINATION], { cwd: folder }).stdout;
}

function announce(path) {
  console.log(`Built ${relative(ROOT, path)} (${(statSync(path).size / 1e6).toFixed(1)} MB)`);
  return path;
}
