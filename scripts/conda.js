// Downloads the packages of Node and its libraries from conda-forge, with micromamba.
import { execaSync } from "execa";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";

const NODE = {
  nodejs: "24.16.0",
  "c-ares": "1.34.8",
  icu: "78.3",
  libbrotlicommon: "1.2.1",
  libbrotlidec: "1.2.1",
  libbrotlienc: "1.2.1",
  libnghttp2: "1.68.1",
  libsqlite: "3.54.1",
  libuv: "1.52.1",
  libzlib: "1.3.2",
  openssl: "3.6.5",
  zstd: "1.5.7",
};
// `system` is the oldest that a gem runs on. Without it, micromamba would choose builds for the machine that it is on.
const LINUX = { pins: { ...NODE, libgcc: "16.2.0", libstdcxx: "16.2.0" }, system: { CONDA_OVERRIDE_GLIBC: "2.28" } };
const MACOS = { pins: { ...NODE, libcxx: "22.1.0" }, system: { CONDA_OVERRIDE_OSX: "13.5" } };

/** By the platform's name in RubyGems, where `-gnu` keeps a gem from being picked on musl. */
export const PLATFORMS = {
  "x86_64-linux-gnu": { subdir: "linux-64", ...LINUX },
  "aarch64-linux-gnu": { subdir: "linux-aarch64", ...LINUX },
  "arm64-darwin": { subdir: "osx-arm64", ...MACOS },
  "x86_64-darwin": { subdir: "osx-64", ...MACOS },
};

/** The platform whose gem runs on this machine, if there is one. */
export function localPlatform() {
  const cpu = { x64: "x86_64", arm64: process.platform === "darwin" ? "arm64" : "aarch64" }[process.arch];
  const hasGlibc = "glibcVersionRuntime" in process.report.getReport().header;
  const name = `${cpu}-${process.platform}${hasGlibc ? "-gnu" : ""}`;
  return Object.hasOwn(PLATFORMS, name) ? name : undefined;
}

/** The packages for a platform cannot be had. The other gems can still be built. */
export class Unavailable extends Error {}

/**
 * Unpacks the packages for a platform under `folder`, and returns what each says of itself, with its own folder.
 * We do not install them. That would write this machine's paths into the binaries, and break their signatures on macOS.
 */
export function downloadNode(platform, folder) {
  const { subdir, pins, system } = PLATFORMS[platform];
  const specs = Object.entries(pins).map(([name, version]) => `${name}==${version}`);
  const source = ["--override-channels", "--channel", "conda-forge", "--platform", subdir];
  const args = ["create", "--yes", "--download-only", "--prefix", join(folder, "unused"), ...source];
  const env = { ...system, CONDA_PKGS_DIRS: folder, NO_COLOR: "1" };
  const { failed, code, stderr } = execaSync("micromamba", [...args, ...specs], { env, reject: false });
  if (code === "ENOENT") throw new Unavailable("it needs micromamba on PATH.");
  if (failed) throw new Unavailable(`micromamba could not get the pinned packages for ${subdir}.\n${stderr}`);

  return globSync("**/info/index.json", { cwd: folder, absolute: true })
    .map((path) => ({ ...JSON.parse(readFileSync(path, "utf8")), folder: dirname(dirname(path)) }))
    .map((found) => ({ ...found, pinned: Object.hasOwn(pins, found.name) }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
