// Reads what a built package says of itself, and which files it holds.
import { execaSync } from "execa";
import { ROOT } from "../install.js";

const READ_GEM = `gem = Gem::Package.new(ARGV[0])
print JSON.generate(version: gem.spec.version.to_s, license: gem.spec.license, paths: gem.contents)`;

export function readGem({ file, platform }) {
  const { stdout } = execaSync("ruby", ["-rjson", "-rrubygems/package", "-e", READ_GEM, file]);
  return { file, platform, ...JSON.parse(stdout) };
}

/** The tarball has no platform. As in a gem, its files are under package/. */
export function readTarball(file) {
  const { version, license } = JSON.parse(execaSync("tar", ["-xzOf", file, "package/package.json"]).stdout);
  return { file, platform: null, version, license, paths: execaSync("tar", ["-tzf", file]).stdout.split("\n") };
}

/** The files that git tracks, or null outside a checkout. */
export function committedFiles() {
  const { failed, stdout } = execaSync("git", ["ls-files", "-z"], { cwd: ROOT, reject: false });
  return failed || !stdout ? null : stdout.split("\0").filter(Boolean);
}
