// What makes a release unfit. Each function returns a sentence for each fault.
import { posix } from "node:path";

export function versionFaults(version, lock, changelog) {
  const [, newest = "no version"] = /^## (\S+)/m.exec(changelog) ?? [];
  const locked = [lock.version, lock.packages[""].version].find((it) => it !== version);
  return [
    newest !== version && `CHANGELOG.md starts with ${newest}. Add a section "## ${version}" at its top.`,
    locked && `package-lock.json has version ${locked}. Run \`npm install --package-lock-only\`.`,
  ].filter(Boolean);
}

/**
 * A package must hold each tracked file that `files` in package.json selects, and no other file but those that the
 * build makes. The sentences lack their subject, which is the package.
 */
export function packageFaults({ platform, version, license, paths }, manifest, committed) {
  const required = [
    ...npmFiles(manifest, committed),
    ...(platform ? gemFiles(platform, committed) : typeFiles(manifest)),
  ];
  const built = ["package/dist/", ...(carriesNode(platform) ? ["node/lib/"] : [])];
  const missing = required.filter((path) => !paths.includes(path));
  const stray = paths.filter((path) => !required.includes(path) && !built.some((folder) => path.startsWith(folder)));
  return [
    version !== manifest.version && `has version ${version}, and package.json has ${manifest.version}.`,
    license !== manifest.license && `has the licence ${license}, and package.json has ${manifest.license}.`,
    missing.length > 0 && `lacks ${missing.join(", ")}. Restore each, or correct \`files\` in package.json.`,
    stray.length > 0 && `holds ${stray.join(", ")}, which git does not track. Commit or delete each.`,
  ].filter(Boolean);
}

const carriesNode = (platform) => platform !== null && platform !== "ruby";

const inPackage = (path) => posix.join("package", path);

function npmFiles({ files, bin, exports }, committed) {
  // An entry that selects no tracked file stands for itself, so that it shows as missing.
  const selected = files
    .filter((entry) => entry !== "dist")
    .flatMap((entry) => {
      const within = committed.filter((path) => path.startsWith(`${entry}/`));
      return within.length > 0 ? within : [entry];
    });
  const built = [...Object.values(bin), exports["."].default, "dist/digest", "dist/THIRD-PARTY-LICENSES.txt"];
  return [...new Set(["package.json", "LICENSE", ...selected, ...built])].map(inPackage);
}

const typeFiles = ({ exports }) => [inPackage(exports["."].types)];

function gemFiles(platform, committed) {
  const own = committed.flatMap((path) => /^gem\/((?:exe|lib)\/.*)/.exec(path)?.[1] ?? []);
  return ["LICENSE", ...own, ...(carriesNode(platform) ? ["node/bin/node", "node/LICENSES.txt"] : [])];
}
