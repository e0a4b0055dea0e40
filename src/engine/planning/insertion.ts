import type { Mutation } from "../../mutations/mutation.js";
import { applyEdits, type Edit } from "../../ruby/edit.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { descendants, is } from "../../ruby/tree.js";
import type { Subject } from "../../subjects/subject.js";
import type { SwapRequest } from "../workers/protocol.js";
import { withTurns } from "../survey/turns.js";
import type { Trial } from "../workers/job.js";
import type { FileProbes } from "../survey/probes.js";
import type { FileUse } from "../survey/coverage.js";
import type { Survey } from "../survey/survey.js";
import type { Insertion } from "./plan.js";

/** The insertions that the survey allows for a subject, from the cheapest. One is used only if the neutral passes. */
export function insertionsFor(subject: Subject, probes: FileProbes, use: FileUse, survey: Survey): Insertion[] {
  if (!survey.forkable || !survey.probed || use.childLoadsAtBoot) return ["start"];
  if (!use.loadsAtBoot) return use.readAtBoot ? ["start"] : ["late", "start"];
  return swappable(subject, probes, survey) ? ["swap", "pause", "start"] : ["pause", "start"];
}

function swappable(subject: Subject, probes: FileProbes, { coverage, inventory }: Survey): boolean {
  const { site, inside } = probes.of(subject);
  const definedOnce = inventory.swappable.includes(site) && !coverage.ranInTests(site);
  return inside.length > 0 && definedOnce && isSelfContained(subject) && !usesRefinements(subject.file);
}

/** The heredoc of `def text = <<~TEXT` lies past the end of its method. A swap would lose it, so this returns false. */
function isSelfContained({ node }: Subject): boolean {
  const { end } = node.loc!.expression!;
  return [...descendants(node)].every(({ loc }) => (loc?.heredoc_end?.end ?? 0) <= end);
}

const refining = new WeakMap<ParsedFile, boolean>();

/** A `using` below a method does not apply to it, but it would apply to a swap of that method. */
function usesRefinements(file: ParsedFile): boolean {
  if (!refining.has(file)) {
    const calls = [...descendants(file.root!)].filter((node) => is(node, "send"));
    refining.set(
      file,
      calls.some(({ method }) => method === "using" || method === "refine"),
    );
  }
  return refining.get(file)!;
}

/** What an insertion needs to know of a mutation. */
export type Change = Pick<Mutation, "edits" | "changesSignature">;

export const NEUTRAL: Change = { edits: [], changesSignature: false };

/** Builds the part of a trial that inserts a change. */
export function insert(insertion: Insertion, subject: Subject, change: Change, probes: FileProbes): Trial {
  const { path, bytes } = subject.file.source;
  const mutated = { path, source: applyEdits(bytes, change.edits) };
  if (insertion === "pause") return { from: { before: path }, mutated };
  if (insertion !== "swap") return { from: insertion === "late" ? "boot" : "start", mutated };
  return { from: "boot", swap: swapFor(subject, change, probes), mutated };
}

export function swapFor(subject: Subject, { edits, changesSignature }: Change, probes: FileProbes): SwapRequest {
  const source = methodSource(subject, withTurns(subject.node, edits));
  return { site: probes.of(subject).site, source, changesSignature };
}

/**
 * Builds the source that a swap evaluates. It starts with the comments at the top of the file, which may be magic
 * comments. Blank lines follow, so that the method keeps its line numbers. protocol.ts explains the NUL.
 */
function methodSource({ file, node }: Subject, edits: readonly Edit[]): Buffer {
  const { bytes } = file.source;
  const [code, method] = [file.root!.loc!.expression!, node.loc!.expression!];
  const changed = applyEdits(bytes.subarray(0, method.end), edits).subarray(method.start);
  return Buffer.concat([
    bytes.subarray(0, code.start),
    Buffer.from(`\0${"\n".repeat(method.line - code.line)}`),
    changed,
  ]);
}
