import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) ? folder : findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** The path of a file that ships with Changeling, such as `integrations/agent/main.rb`. */
export function packaged(path: string): string {
  return join(ROOT, path);
}

export const VERSION = (JSON.parse(readFileSync(packaged("package.json"), "utf8")) as { version: string }).version;

/** Two builds that were installed from git may have the same version. This digest tells them apart. */
export function buildDigest(): string {
  const path = packaged("dist/digest");
  return existsSync(path) ? readFileSync(path, "utf8") : VERSION;
}
