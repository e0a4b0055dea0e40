import type { TestIndex } from "../status.js";
import type { Survey } from "../survey/survey.js";
import type { Reached } from "./effect.js";
import { CacheFiles } from "./files.js";
import { loadedDigest } from "./inputs.js";
import type { Parts } from "./parts.js";
import type { Project, ProbedMethod } from "./project.js";

/** The project and its survey as one run found them. Each stored verdict names the version in which it holds. */
export interface Version extends Parts {
  /** A digest of the outside files that loaded only once tests ran. */
  readonly lazy: string;
  /** The keys of the methods whose tests were known, and which left nothing behind for other tests. */
  readonly contained: readonly string[];
  /** The keys of the methods whose probes were there in the forks of the booted parent. */
  readonly counted: readonly string[];
  /** For each test, a number that changes with the set of methods that it ran. */
  readonly reached: readonly number[];
}

/** A verdict whose version is no longer kept is only a hint. Each run moves those that hold on to its own version. */
const MOST_VERSIONS = 12;

/** The versions of earlier runs, by name. */
export class Versions {
  readonly latest: Version | undefined;
  private readonly files: CacheFiles;
  private readonly known = new Map<string, Version>();

  constructor(root: string) {
    this.files = new CacheFiles(root, "versions", MOST_VERSIONS);
    this.latest = this.files
      .names()
      .slice(0, 1)
      .map((name) => this.read(name))[0];
  }

  read(name: string): Version | undefined {
    const content = this.known.has(name) ? undefined : this.files.read(name);
    if (content) this.known.set(name, JSON.parse(content.toString()) as Version);
    return this.known.get(name);
  }

  /** Returns the version's name. `uses` says how many verdicts refer to each of the others. */
  write(version: Version, uses: ReadonlyMap<string, number>): string {
    const name = this.files.write(Buffer.from(JSON.stringify(version)), { uses });
    this.known.set(name, version);
    return name;
  }
}

export function versionOf(project: Project, survey: Survey): Version {
  const { coverage, knowledge } = survey;
  const methods = survey.probed && !survey.partial ? [...project.probed.values()] : [];
  const reached = project.parts.tests.map(() => 0);
  for (const { outline, inside } of methods) {
    const number = Buffer.from(outline.key + outline.signature, "base64url").readBigUInt64BE(2);
    for (const test of coverage.testsAt(inside.slice(0, 1))) reached[test]! ^= Number(number % 0x7fffffffn);
  }
  const keysOf = (chosen: (method: ProbedMethod) => boolean): string[] =>
    methods.filter(chosen).map(({ outline }) => outline.key);
  const leaks = ({ outline, inside }: ProbedMethod): boolean =>
    inside.some((probe) => coverage.ran(probe) && (outline.writesSharedState || coverage.leaks(probe)));
  return {
    ...project.parts,
    lazy: loadedDigest(knowledge.lazyFiles),
    contained: keysOf((method) => !leaks(method)),
    counted: keysOf(({ subject }) => coverage.fileUse(subject.file.source.path).keepsProbes),
    reached,
  };
}

/** Returns the keys of the methods that are not contained. */
export function leakingIn(version: Version): Set<string> {
  const keys = new Set(Object.values(version.outlines).flatMap(({ methods }) => methods.map(({ key }) => key)));
  for (const key of version.contained) keys.delete(key);
  return keys;
}

/** Says which tests run a method in this run's survey, provided that the method is contained in both versions. */
export function reachedIn(then: Version, now: Version, project: Project, { coverage }: Survey): Reached {
  const [before, after] = [leakingIn(then), leakingIn(now)];
  return {
    fileUse: (path) => coverage.fileUse(path),
    testsOf: ({ key }): readonly TestIndex[] | undefined =>
      before.has(key) || after.has(key) ? undefined : coverage.testsAt(project.probed.get(key)?.inside ?? []),
  };
}
