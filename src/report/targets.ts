import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { UsageError } from "../support/errors.js";
import { didYouMean, nearest } from "../subjects/nearest.js";
import type { Report } from "./document.js";
import { takeEventLog } from "./event-log.js";
import { FORMATS, type FormatName } from "./formats/table.js";
import { outputPalette, PLAIN } from "./palette.js";
import { inert, visible } from "./visible.js";
import { writeAtomically, writeStream } from "./write.js";

export interface Target {
  readonly format: FormatName;
  /** Absolute, or null for standard output. */
  readonly file: string | null;
}

/**
 * Parses `--report FORMAT[:FILE]`. This happens before the run, so that a mistake does not waste it. Exactly one target
 * goes to standard output: the text report, unless another format has no file.
 */
export function targetsOf(reports: readonly string[], root: string): Target[] {
  const targets = [...new Set(reports)].map((report) => targetOf(report, root));
  for (const [index, { format, file }] of targets.entries()) {
    const rival = targets.slice(0, index).find((other) => other.file === file);
    if (!rival) continue;
    const clash = `The ${rival.format} and ${format} reports would both go to ${file ?? "standard output"}.`;
    throw new UsageError(`${clash} Give one a file of its own: --report ${format}:FILE.`);
  }
  return targets.some(({ file }) => file === null) ? targets : [...targets, { format: "text", file: null }];
}

function targetOf(report: string, root: string): Target {
  const [, name = "", path] = /^([^:]*)(?::(.*))?$/s.exec(report)!;
  if (!Object.hasOwn(FORMATS, name)) {
    const names = Object.keys(FORMATS);
    const usage = `--report takes FORMAT or FORMAT:FILE, and the formats are ${names.join(", ")}.`;
    throw new UsageError(`Unknown report format ${name}.${didYouMean(nearest(name, names))}\n${usage}`);
  }
  const format = name as FormatName;
  if (path === undefined || path === "-" || path === "/dev/stdout") return { format, file: null };
  const file = resolve(root, path);
  const obstacle = path === "" ? "no file is named" : obstacleTo(file, path.endsWith("/"));
  if (obstacle) throw new UsageError(`Cannot write --report ${report}: ${obstacle}. Name another file.`);
  return { format, file };
}

function obstacleTo(file: string, namesFolder: boolean): string | null {
  let nearestThere = file;
  while (!existsSync(nearestThere)) nearestThere = dirname(nearestThere);
  const found = statSync(nearestThere);
  if (namesFolder || (nearestThere === file && found.isDirectory())) return "it is a folder";
  if (nearestThere !== file && !found.isDirectory()) return `${nearestThere} is not a folder`;
  if (file.endsWith(".rb")) return "it is a Ruby file";
  const changed = found.isFile() ? dirname(file) : nearestThere;
  try {
    accessSync(changed, constants.W_OK);
    return null;
  } catch {
    return `${changed} is not writable`;
  }
}

/**
 * Standard output can block on a pager, so the files are written first. If one fails, the rest are still written. At the
 * end, standard error gets the path of each file.
 */
export async function writeReports(report: Report, targets: readonly Target[]): Promise<void> {
  const [written, failures]: [string[], string[]] = [[], []];
  for (const target of targets.toSorted((a, b) => Number(!a.file) - Number(!b.file))) {
    const { format, file } = target;
    try {
      await writeReport(report, target);
      if (file) written.push(`Wrote the ${format} report to ${visible(shownPath(file))}\n`);
    } catch (error) {
      if (!file || !(error instanceof Error && "syscall" in error)) throw error;
      failures.push(`Could not write the ${format} report to ${file}: ${error.message}`);
    }
  }
  for (const line of written) process.stderr.write(inert(line));
  if (failures.length > 0) throw new UsageError(failures.join("\n"));
}

async function writeReport(report: Report, { format, file }: Target): Promise<void> {
  const begun = format === "events" && takeEventLog(file);
  if (begun) return begun.end(report);
  const { render } = await FORMATS[format].load();
  if (file) writeAtomically(file, render(report, PLAIN));
  else await writeStream(process.stdout, render(report, outputPalette()));
}

/** A path that opens from the folder where the command was started. */
function shownPath(file: string): string {
  const path = relative(process.cwd(), file);
  return path.startsWith("../") ? file : path;
}
