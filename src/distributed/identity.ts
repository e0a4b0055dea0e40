import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { globSync } from "tinyglobby";
import type { Config } from "../config/config.js";
import { keysWith, nameInFile, type KeyName } from "../config/keys.js";
import { lockfileOf } from "../config/root.js";
import { buildDigest, VERSION } from "../support/package.js";
import { rubyVersion } from "../support/ruby.js";
import { isFile } from "../subjects/files.js";
import type { Identity } from "../engine/state.js";
import { digest } from "../engine/cache/digest.js";

/**
 * The files that all machines of a run must agree on: code, and the data beside it. We find them by pattern, which
 * gives the same files with and without git, and leaves out logs and reports.
 */
const SOURCES = [
  "**/*.{rb,rake,gemspec,erb,haml,slim,jbuilder}",
  "{Gemfile,Gemfile.lock,gems.locked,.rspec}",
  "exe/*",
  "{lib,app,config,data}/**/*.{json,yml,yaml,csv}",
  "{spec,test}/**/fixtures/**",
];
/** If a lockfile is not committed, one machine may not have it yet. So we compare it only if both machines have it. */
const LOCKFILES = ["Gemfile.lock", "gems.locked"];
const NOT_SOURCES = [
  "**/node_modules/**",
  "{tmp,log,vendor,coverage,pkg}/**",
  "{spec,test}/*/{tmp,log}/**",
  "**/database.yml",
];

export async function identityOf(config: Config): Promise<Identity> {
  const keys = keysWith("run");
  // An absolute path into the project is the same on a machine that has the project elsewhere.
  const setting = (key: KeyName): string => JSON.stringify(config[key], sorted).replaceAll(`${config.root}/`, "");
  return {
    changeling: VERSION,
    build: buildDigest(),
    ruby: await rubyVersion(config.ruby, config.root),
    config: Object.fromEntries(keys.map((key) => [nameInFile(key), digest(setting(key))])),
    sources: sourceDigests(config),
  };
}

function sorted(_: string, value: unknown): unknown {
  if (!value || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function sourceDigests({ root, expressions, plugins, gemfile }: Config): Record<string, string> {
  const named = [...expressions, ...plugins]
    .map((text) => relative(root, resolve(root, text.replace(/(:\d+)+$/, ""))))
    .filter((path) => isFile(resolve(root, path)));
  const found = globSync(SOURCES, { cwd: root, ignore: NOT_SOURCES, expandDirectories: false });
  const groups = new Map<string, string>();
  for (const path of [...new Set([...found, ...named])].sort()) {
    const top = path.replace(/\/.*/s, "/");
    groups.set(top, digest(`${groups.get(top) ?? ""}${path}\0${digest(readFileSync(resolve(root, path)))}`));
  }
  // The lockfile in use may lie above the project, or under gemfiles/.
  const lockfile = gemfile && lockfileOf(gemfile);
  if (lockfile && isFile(lockfile)) groups.set(LOCKFILES[0]!, digest(readFileSync(lockfile)));
  return Object.fromEntries(groups);
}

/** Says how two identities differ, as in "their sources differ (in lib/)". Returns null if they match. */
export function mismatch(ours: Identity, theirs: Identity): string | null {
  if (ours.changeling !== theirs.changeling) {
    return `their versions of Changeling differ (${ours.changeling} and ${theirs.changeling})`;
  }
  if (ours.build !== theirs.build) return `they have different builds of Changeling ${ours.changeling}`;
  const differing = (part: "config" | "sources"): string =>
    Object.keys({ ...ours[part], ...theirs[part] })
      .filter((name) => ours[part][name] !== theirs[part][name])
      .filter((name) => !LOCKFILES.includes(name) || (ours[part][name] && theirs[part][name]))
      .join(", ");
  const causes = [
    ours.ruby !== theirs.ruby && `their versions of Ruby differ (${ours.ruby} and ${theirs.ruby})`,
    differing("sources") && `their sources differ (in ${differing("sources")})`,
    differing("config") && `their config differs (in ${differing("config")})`,
  ];
  return causes.filter(Boolean).join(", and ") || null;
}
