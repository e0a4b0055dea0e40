import { readFileSync, rmSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { ROOT } from "../install.js";
import { ALL_PLATFORMS, DESTINATION, MANIFEST, packGems, packTarball, platformsFrom } from "../pack.js";
import { committedFiles, readGem, readTarball } from "./contents.js";
import { packageFaults, versionFaults } from "./faults.js";
import { runsHere, shopFaults } from "./shop.js";

const USAGE = `npm run release -- [PLATFORM…]

Builds the npm tarball and the gems into an emptied pkg/, and checks them. It publishes nothing.
The platforms are ${ALL_PLATFORMS.join(", ")}. The default is all.
Each but ruby needs micromamba, which downloads Node.`;

/** Returns the exit code. */
export async function release(args) {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(USAGE);
    return 0;
  }
  const platforms = platformsFrom(args);
  const read = (path) => readFileSync(join(ROOT, path), "utf8");
  const early = versionFaults(MANIFEST.version, JSON.parse(read("package-lock.json")), read("CHANGELOG.md"));
  if (early.length > 0) return refuse(early);
  const committed = committedFiles();
  if (!committed) return refuse(["This folder is no git checkout, so the contents cannot be checked. Use a clone."]);

  rmSync(DESTINATION, { recursive: true, force: true });
  const { gems, unavailable } = packGems(platforms);
  const packages = [readTarball(packTarball()), ...gems.map(readGem)];
  const faults = [];
  for (const built of packages) faults.push(...(await check(built, committed)));
  if (unavailable.length > 0) {
    const others = gems.map(({ platform }) => platform).join(" ");
    const remedy = others && ` To release without them: npm run release -- ${others}`;
    faults.push(`No gem could be built for ${unavailable.join(", ")}, for the reasons above.${remedy}`);
  }
  if (faults.length > 0) return refuse(faults);

  console.log(`\nVersion ${MANIFEST.version} is ready. Nothing was published. To publish it:\n`);
  // Without `./`, npm would take the path for a repository on GitHub.
  for (const { file, platform } of packages) {
    console.log(`  ${platform ? "gem push" : "npm publish"} ./${relative(ROOT, file)}`);
  }
  console.log(`  git tag v${MANIFEST.version}`);
  return 0;
}

async function check(built, committed) {
  const [name, runs] = [basename(built.file), runsHere(built.platform)];
  const faults = [...packageFaults(built, MANIFEST, committed), ...(runs ? await shopFaults(built) : [])];
  const outcome = runs ? "It mutation-tested examples/shop." : "It cannot run on this machine.";
  if (faults.length === 0) console.log(`Checked ${name}: ${built.paths.length} files. ${outcome}`);
  return faults.map((fault) => `${name} ${fault}`);
}

function refuse(faults) {
  console.error(`\nVersion ${MANIFEST.version} is not ready:\n${faults.map((fault) => `- ${fault}`).join("\n")}`);
  return 1;
}
