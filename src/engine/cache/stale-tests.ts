import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { attempt } from "../../support/attempt.js";
import type { TestIndex } from "../status.js";
import { Coverage } from "../survey/coverage.js";
import type { Pass } from "../survey/pass.js";
import type { Probe } from "../survey/probes.js";
import { effectOf, type Effect, type Reached } from "./effect.js";
import { loadedDigest } from "./inputs.js";
import { ofExample } from "./names.js";
import type { NamedProbes } from "./probe-names.js";
import type { Project } from "./project.js";
import { leakingIn, type Version } from "./version.js";

/** What an earlier survey saw, with its own numbers for the probes and this run's for the tests. */
export interface EarlierCoverage {
  readonly version: Version;
  readonly subjects: readonly NamedProbes[];
  /** It has only the notes about files. */
  readonly files: Pass;
  testsAt(probes: readonly Probe[]): TestIndex[];
}

export interface SurveyEffect extends Effect {
  /** The tests that may come to a new method, although they are not known to. */
  readonly nearby: ReadonlySet<TestIndex>;
}

/** A test framework calls a project's method only when a test names it. */
const FRAMEWORK = /\/gems\/(rspec|minitest|test-unit)[\w-]*-\d/;

/**
 * Returns the effect of the changes since an earlier survey. Its touched and nearby tests must be surveyed again.
 * Returns null if all must be. `boot` is the pass of this run's boot.
 */
export function effectOnSurvey(earlier: EarlierCoverage, project: Project, boot: Pass): SurveyEffect | null {
  const { version, subjects, files, testsAt } = earlier;
  if (loadedDigest(files.lazyFiles) !== version.lazy) return null;
  const [leaking, coverage] = [leakingIn(version), new Coverage(boot, files, null)];
  const reached: Reached = {
    fileUse: (path) => coverage.fileUse(path),
    testsOf: ({ key, writesSharedState }) => {
      const runsAtBoot = project.probed.get(key)?.inside.some((probe) => coverage.ranAtBoot(probe));
      if (leaking.has(key) || writesSharedState || runsAtBoot) return undefined;
      return testsAt(subjects.find(({ name }) => name === key)?.inside ?? []);
    },
  };
  const effect = effectOf(version, project, reached);
  if (!effect?.added.length) return effect && { ...effect, nearby: new Set() };

  // The earlier survey cannot say which tests come to a new method. A gem may call it, as Rails calls `to_param`, or
  // build its name. So we look for the name in the gems, and run each test that has used anything in the method's file.
  const loaded = [...project.inventory.files, ...files.lazyFiles];
  if (
    isNamedInGems(
      effect.added.map(({ stem }) => stem),
      loaded,
      project,
    )
  )
    return null;
  const calling = project.testsNaming(effect.added.map(({ stem }) => ofExample(stem)));
  const grown = effect.files.filter((path) =>
    project.parts.outlines[path]?.methods.some((it) => effect.added.includes(it)),
  );
  const probes = subjects.flatMap(({ path, site, inside }) => (grown.includes(path) ? [site, ...inside] : []));
  return { ...effect, nearby: new Set([...testsAt(probes), ...calling]) };
}

function isNamedInGems(stems: readonly string[], loaded: readonly string[], { parts, root }: Project): boolean {
  const outsideComments = new RegExp(`^(?:[^#\\n]|#\\{)*?(?<!\\w)(?:has_)?(?:${stems.join("|")})(?!\\w)`, "m");
  return loaded.some((path) => {
    if (Object.hasOwn(parts.files, path) || FRAMEWORK.test(path) || !path.endsWith(".rb")) return false;
    const code = attempt(() => readFileSync(resolve(root, path)));
    return !code || (stems.some((stem) => code.includes(stem)) && outsideComments.test(code.toString()));
  });
}
