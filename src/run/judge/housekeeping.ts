import { cpSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Note } from "../agent/protocol.js";
import { STATE_FOLDER, stateFolder } from "../folder.js";
import type { Effects } from "../survey/effects.js";

const LARGEST_KEPT = 16 * 2 ** 20;
const MOST_NAMED = 5;

/** Puts the project's files back as the survey left them, so that no fork changes a later verdict. */
export class Housekeeping {
  /** What the tests change each time, and leave in place. A fork that is cut short could leave it half done. */
  private readonly kept = new Map<string, { content: Buffer; mode: number }>();
  private readonly lasting: Set<string>;
  private readonly moved = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly effects: Effects,
  ) {
    this.lasting = new Set([...effects.touched].filter((path) => statOf(resolve(root, path))));
    for (const path of effects.fixed) {
      const stat = statOf(resolve(root, path));
      if (!stat?.isFile() || stat.size > LARGEST_KEPT) continue;
      this.kept.set(path, { content: readFileSync(resolve(root, path)), mode: stat.mode });
    }
  }

  /** Returns whether the fork made files that the tests do not, which another job could have seen. */
  after(notes: readonly Note[], locate: (path: string) => string): boolean {
    let strange = false;
    for (const [kind, path] of notes) {
      if (kind !== "create" && kind !== "write" && kind !== "remove" && kind !== "append") continue;
      if (this.kept.has(path)) this.restore(locate(path), this.kept.get(path)!);
      if (kind !== "create" || this.lasting.has(path) || !statOf(locate(path))) continue;
      strange ||= !this.effects.fixed.has(path) && !this.effects.nurseries.has(dirname(path));
      this.moveAway(path, locate(path));
    }
    return strange;
  }

  notices(): string[] {
    if (this.moved.size === 0) return [];
    const more = this.moved.size > MOST_NAMED ? ` and ${this.moved.size - MOST_NAMED} more` : "";
    const names = [...this.moved].slice(0, MOST_NAMED).join(", ");
    return [`Mutations left files behind, which were moved to ${STATE_FOLDER}/left/: ${names}${more}.`];
  }

  private restore(file: string, { content, mode }: { content: Buffer; mode: number }): void {
    if (statOf(file)?.isFile() && readFileSync(file).equals(content)) return;
    rmSync(file, { recursive: true, force: true });
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content, { mode });
  }

  private moveAway(path: string, file: string): void {
    const place = join(stateFolder(this.root), "left", path);
    const copyable = (from: string): boolean => !statOf(from)?.isSocket() && !statOf(from)?.isFIFO();
    try {
      rmSync(place, { recursive: true, force: true });
      cpSync(file, place, { recursive: true, verbatimSymlinks: true, filter: copyable });
    } catch {
      // An earlier leftover is in the way. Keeping this one matters less than getting it out of the project.
    }
    rmSync(file, { recursive: true, force: true });
    this.moved.add(path);
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}
