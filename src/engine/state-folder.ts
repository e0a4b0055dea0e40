import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const STATE_FOLDER = ".changeling";

/** The project's `.changeling/`, made if need be. It ignores itself in git. */
export function stateFolder(root: string): string {
  const folder = join(root, STATE_FOLDER);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(join(folder, ".gitignore"))) writeFileSync(join(folder, ".gitignore"), "*\n");
  return folder;
}
