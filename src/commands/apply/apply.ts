import { readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { UsageError } from "../../support/errors.js";
import { applyEdits } from "../../ruby/edit.js";
import { STATE_FOLDER, stateFolder } from "../../engine/state-folder.js";
import { isFile } from "../../subjects/files.js";
import type { Placed, Report } from "../../report/document.js";
import { editBytes, sha256, sourceIn } from "../../report/sources.js";
import { writeAtomically } from "../../report/write.js";

const RECORD = "applied.json";

/** A mutation that is on disk. It is recorded apart from the last run, because a later run replaces that. */
export interface Applied {
  readonly id: string;
  readonly file: string;
  /** The digest of the file with the mutation in it. */
  readonly sha256: string;
  /** The file as it was, in base64. */
  readonly original: string;
}

/** Writes a mutation into its file, which must be as it was in the run. */
export function applyMutation(root: string, report: Report, { subject: { file }, mutation }: Placed): void {
  const stillApplied = appliedIn(root).filter((it) => it.file !== file || digestOf(root, file) === it.sha256);
  const conflicting = stillApplied.find((it) => it.file === file);
  if (conflicting)
    throw new UsageError(`${conflicting.id} is applied to ${file}. Run \`changeling apply --revert\` first.`);
  const source = sourceIn(report, file);
  if (digestOf(root, file) !== sha256(source.bytes)) {
    throw new UsageError(`${file} has changed since the run, so it was left alone. Run \`changeling\` again.`);
  }

  const edits = mutation.edits.map((edit) => ({ ...edit, bytes: editBytes(source, edit) }));
  const mutated = applyEdits(source.bytes, edits);
  const applied = { id: mutation.id, file, sha256: sha256(mutated), original: source.bytes.toString("base64") };
  // The record is written first, so that a mutation on disk can always be reverted.
  record(root, [...stillApplied, applied]);
  writeAtomically(resolve(root, file), mutated);
}

/** Reverts the applied mutations that have `part` in their IDs. If any of their files has changed, it reverts none. */
export function revertMutations(root: string, part = ""): Applied[] {
  const all = appliedIn(root);
  const chosen = all.filter(({ id }) => id.includes(part));
  if (chosen.length === 0) {
    const others = all.map(({ id }) => `\n  ${id}`).join("");
    throw new UsageError(others ? `${part} is not applied. These are:${others}` : "No mutation is applied.");
  }
  const originalOf = ({ original }: Applied): Buffer => Buffer.from(original, "base64");
  const changed = chosen.find((it) => ![it.sha256, sha256(originalOf(it))].includes(digestOf(root, it.file) ?? ""));
  if (changed) {
    const remedy = "Undo your own edits and try again, or take the mutation out by hand.";
    throw new UsageError(
      `${changed.file} has changed since ${changed.id} was applied, so it was left alone. ${remedy}`,
    );
  }
  for (const applied of chosen) writeAtomically(resolve(root, applied.file), originalOf(applied));
  record(
    root,
    all.filter((applied) => !chosen.includes(applied)),
  );
  return chosen;
}

/** A warning for each mutation that is still on disk, since a run would take it for the original code. */
export function appliedNotices(root: string): string[] {
  return appliedIn(root)
    .filter(({ file, sha256 }) => digestOf(root, file) === sha256)
    .map(({ id }) => `${id} is still applied. \`changeling apply --revert\` takes it back.`);
}

function digestOf(root: string, file: string): string | null {
  const path = resolve(root, file);
  return isFile(path) ? sha256(readFileSync(path)) : null;
}

/** A damaged record cannot restore anything, so it is treated as missing. */
function appliedIn(root: string): Applied[] {
  try {
    const { version, applied } = JSON.parse(readFileSync(join(root, STATE_FOLDER, RECORD), "utf8"));
    const isWhole = (it: Applied): boolean =>
      [it.id, it.file, it.sha256, it.original].every((v) => typeof v === "string");
    return version === 1 ? (applied as Applied[]).filter(isWhole) : [];
  } catch {
    return [];
  }
}

function record(root: string, applied: readonly Applied[]): void {
  const path = join(stateFolder(root), RECORD);
  if (applied.length > 0) writeAtomically(path, [JSON.stringify({ version: 1, applied })]);
  else rmSync(path, { force: true });
}
