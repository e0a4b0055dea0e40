import { RunError } from "../../support/errors.js";
import { mismatch } from "../../distributed/identity.js";
import type { Shard } from "../../engine/state.js";
import type { Report } from "../../report/document.js";

export interface Part {
  /** The file, as the user named it. */
  readonly name: string;
  readonly report: Report;
}

export type ShardPart = Part & { readonly shard: Shard };

/** The shards in their order. Throws unless they are all the shards of one run, each once and complete. */
export function checkedShards(parts: readonly Part[]): ShardPart[] {
  const shards = parts.map((part): ShardPart => {
    if (part.report.shard && !listsItsShare(part.report, part.report.shard)) {
      throw new RunError(`${part.name} does not list the mutations of its shard. Merge the file as it was written.`);
    }
    if (part.report.shard) return { ...part, shard: part.report.shard };
    throw new RunError(
      `${part.name} is the report of a whole run, and not of a shard.\nMerge the reports that --shard wrote, or this one alone.`,
    );
  });
  const [first] = shards as [ShardPart];
  const booted = shards.find(({ report }) => report.tests.length > 0) ?? first;
  for (const other of shards) {
    refuse(first, other, conflict(first, other));
    refuse(booted, other, testsConflict(booted.report, other.report));
  }

  const { count } = first.shard;
  const numbers = Array.from({ length: count }, (_, place) => place + 1);
  const holders = (index: number): ShardPart[] => shards.filter(({ shard }) => shard.index === index);
  const missing = numbers.filter((index) => holders(index).length === 0).map((index) => `${index}/${count}`);
  const faults = [
    ...numbers.flatMap((index) => {
      const names = holders(index).map(({ name }) => name);
      return names.length > 1
        ? [`Shard ${index}/${count} is repeated: it is in ${names.join(" and ")}. Name each shard once.`]
        : [];
    }),
    ...(missing.length === 1 ? [`Shard ${missing[0]} is missing. Run it, and name its report too.`] : []),
    ...(missing.length > 1 ? [`Shards ${missing.join(", ")} are missing. Run them, and name their reports too.`] : []),
    ...shards.flatMap(({ name, report, shard }) =>
      report.stopped === "interrupt" ? [`Shard ${shard.index}/${count} (${name}) was interrupted. Run it again.`] : [],
    ),
  ];
  if (faults.length > 0) throw new RunError(faults.join("\n"));
  return shards.sort((a, b) => a.shard.index - b.shard.index);
}

function listsItsShare({ subjects }: Report, { index, count, places }: Shard): boolean {
  const sizes = [subjects.map(({ mutations }) => mutations.length), places.map(({ length }) => length - 1)];
  return index <= count && sizes[0]!.join() === sizes[1]!.join();
}

function refuse(one: Part, other: Part, cause: string | null): void {
  if (!cause) return;
  const remedy = "Run every shard on the same commit, with the same config and flags.";
  throw new RunError(`${one.name} and ${other.name} are not shards of one run: ${cause}.\n${remedy}`);
}

function conflict({ shard: ours, report }: ShardPart, { shard: theirs, report: other }: ShardPart): string | null {
  if (ours.count !== theirs.count) return `one is of ${ours.count} shards, and the other of ${theirs.count}`;
  const cause = mismatch(ours.identity, theirs.identity);
  if (cause) return cause;
  if (report.settings.sample !== other.settings.sample) return "they were given different samples (by --sample)";
  if (report.settings.timeBudget !== other.settings.timeBudget) return "they were given different time budgets";
  const changed = Object.keys(report.sources).find(
    (file) => other.sources[file] && other.sources[file].sha256 !== report.sources[file]!.sha256,
  );
  if (changed) return `their sources differ (in ${changed})`;
  if (ours.mutations !== theirs.mutations)
    return "their runs have different mutations, as plugins or the history behind --since can cause";
  return ours.deal === theirs.deal ? null : "they were balanced differently (by --balance)";
}

/** A shard with no subjects never boots, so it lists no tests. That is not a conflict. */
function testsConflict(one: Report, other: Report): string | null {
  const [ours, theirs] = [one, other].map(({ tests }) => new Set(tests.map(({ id }) => id))) as [
    Set<string>,
    Set<string>,
  ];
  const odd = [...ours, ...theirs].find((id) => !ours.has(id) || !theirs.has(id));
  return odd === undefined || theirs.size === 0 ? null : `their tests differ (only one has ${odd})`;
}
