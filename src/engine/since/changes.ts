import { existsSync, lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { attempt } from "../../support/attempt.js";
import { UsageError } from "../../support/errors.js";
import { git, type Checkout } from "../../support/git.js";
import { commitNamed, type Base } from "./base.js";

/** A file that differs from the base. A renamed file is two changes, one for each name. */
export interface Change {
  /** It is relative to the project, and starts with `../` for a file elsewhere in the repository. */
  readonly path: string;
  /** Null if the file is new. */
  readonly before: Buffer | null;
  /** False if the file was deleted. */
  readonly exists: boolean;
  /** False if we cannot tell what changed behind the path, as for a symlink or a submodule that lacks its history. */
  readonly isComparable: boolean;
}

/** A file's entry in a commit. */
interface Entry {
  readonly mode: string;
  readonly id: string;
}

const [SYMLINK, SUBMODULE] = ["120000", "160000"];

/** Lists the files on disk that differ from the base, with untracked ones and those in submodules. */
export async function changesSince(root: string, { checkout, commit }: Base): Promise<Change[]> {
  const entries = await entriesOf(checkout, commit);
  const names = await candidates(checkout, commit);
  const old = names.flatMap((name) => entries.get(name) ?? []).filter(({ mode }) => mode !== SUBMODULE);
  const contents = await contentsOf(checkout, old);

  const changes: Change[][] = [];
  for (const name of names) {
    const file = onDisk(checkout, name);
    const [entry, folder] = [entries.get(name), file.toString()];
    const [path, stat] = [relative(root, folder), attempt(() => lstatSync(file))];
    const before = (entry && contents.get(entry.id)) ?? null;
    const isRepository = stat?.isDirectory() && existsSync(join(folder, ".git"));
    const inner = entry?.mode === SUBMODULE ? entry.id : null;
    if (isRepository && (!inner || (await commitNamed({ folder }, inner)))) {
      if (before) changes.push([{ path, before, exists: false, isComparable: true }]);
      changes.push(await changesSince(root, { checkout: { folder }, commit: inner }));
      continue;
    }
    const now = before && attempt(() => (stat?.isSymbolicLink() ? readlinkSync(file, "buffer") : readFileSync(file)));
    if ((now && before.equals(now)) || (!entry && !stat)) continue;
    const isLink = entry?.mode === SYMLINK || stat?.isSymbolicLink();
    const isComparable = !isLink && !inner && !(stat?.isDirectory() && !before);
    changes.push([{ path, before, exists: stat?.isFile() ?? false, isComparable }]);
  }
  return changes.flat();
}

/** The names of the files that may differ from the commit. */
async function candidates(checkout: Checkout, commit: string | null): Promise<string[]> {
  const untracked = await list(checkout, "ls-files", "-z", "--others", "--exclude-standard");
  const options = ["--name-only", "-z", "--no-renames", "--ignore-submodules=none"];
  const differing = commit ? await list(checkout, "diff", ...options, commit, "--") : [];
  // `git diff` does not look at a file that is marked assume-unchanged or skip-worktree. Any tag but H may mean that.
  const unseen = (await list(checkout, "ls-files", "-z", "-v"))
    .filter((line) => !commit || !line.startsWith("H"))
    .map((line) => line.slice(2))
    .filter((name) => existsSync(onDisk(checkout, name)));
  return [...new Set([...differing, ...unseen, ...untracked.map((name) => name.replace(/\/$/, ""))])];
}

async function entriesOf(checkout: Checkout, commit: string | null): Promise<Map<string, Entry>> {
  const lines = commit ? await list(checkout, "ls-tree", "-r", "-z", commit) : [];
  return new Map(
    lines.map((line) => {
      const [, mode, id, name] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line)!;
      return [name!, { mode: mode!, id: id! }];
    }),
  );
}

/** Reads all the entries with one process. Git prints a line `ID blob SIZE` ahead of each, and a line break after it. */
async function contentsOf(checkout: Checkout, entries: readonly Entry[]): Promise<Map<string, Buffer>> {
  const output = await run(checkout, ["cat-file", "--batch"], entries.map(({ id }) => `${id}\n`).join(""));
  const contents = new Map<string, Buffer>();
  let position = 0;
  for (const { id } of entries) {
    const start = output.indexOf("\n", position) + 1;
    const [, , size] = output.toString("latin1", position, start - 1).split(" ");
    if (!size) throw new UsageError(`Git lacks the object ${id} in ${checkout.folder}. Get it with \`git fetch\`.`);
    contents.set(id, output.subarray(start, start + Number(size)));
    position = start + Number(size) + 1;
  }
  return contents;
}

/** A file name need not be valid UTF-8, so we keep each of its bytes as one Latin-1 character. */
async function list(checkout: Checkout, ...args: string[]): Promise<string[]> {
  return (await run(checkout, args)).toString("latin1").split("\0").slice(0, -1);
}

function onDisk({ folder }: Checkout, name: string): Buffer {
  return Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, "latin1")]);
}

async function run(checkout: Checkout, args: readonly string[], input?: string): Promise<Buffer> {
  const output = await git(checkout, args, input);
  if (!output) throw new UsageError(`\`git ${args.join(" ")}\` failed. Run it in ${checkout.folder} to see why.`);
  return output;
}
