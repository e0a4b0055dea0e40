import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const STATE_FOLDER = ".changeling";

/** Returns the path of the project's `.changeling/`, and makes it if need be, with a `.gitignore` for all its files. */
export function stateFolder(root: string): string {
  const folder = join(root, STATE_FOLDER);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(join(folder, ".gitignore"))) writeFileSync(join(folder, ".gitignore"), "*\n");
  return folder;
}
