import type { Subject } from "../../subjects/subject.js";
import type { Booted } from "../../engine/workers/pool.js";
import type { Survey } from "../../engine/survey/survey.js";
import type { TestIndex } from "../../engine/status.js";
import { listing, tests, type Check } from "./check.js";

const SLOW_BOOT_SECONDS = 5;

export function checkBoot({ inventory, seconds }: Booted): Check {
  const [topic, found] = ["Boot", `${tests(inventory.tests.length)} loaded in ${seconds.toFixed(1)} s`];
  if (seconds < SLOW_BOOT_SECONDS) return { topic, is: "ok", found };
  const remedy =
    "Each mutation of a constant or a macro repeats part of this. Load less in the test helper, or use Bootsnap.";
  return { topic, is: "warning", found, remedy };
}

export function checkSuite(survey: Survey): Check {
  const { red, flaky, forward, inventory } = survey;
  const topic = "Suite";
  if (red.size > 0) {
    const heading = `${tests(red.size)} of ${inventory.tests.length} failed`;
    const found = `${listing(heading, named(survey, red.keys()))}\n\n${[...red.values()][0]}`;
    const remedy =
      survey.denied.join("\n") ||
      "Mend or skip them, or pass --allow-failing-tests. They are left out, and the other tests judge.";
    return { topic, is: "problem", found, remedy };
  }
  if (flaky.size > 0) {
    const found = listing(`${tests(flaky.size)} failed only sometimes`, named(survey, flaky));
    return { topic, is: "warning", found, remedy: "Mend them. Their failures kill nothing." };
  }
  return { topic, is: "ok", found: `green, in ${forward.end!.seconds.toFixed(1)} s with seed ${inventory.seed}` };
}

export function checkOrder(survey: Survey): Check {
  const topic = "Order";
  const needy = suspectsOf(survey, "order");
  if (needy.length === 0) return { topic, is: "ok", found: "the tests pass in reverse too" };
  const found = listing(`${tests(needy.length)} failed in reverse`, named(survey, needy));
  const remedy = "Let each set up what it needs. Until then, it kills only in a run of the whole suite.";
  return { topic, is: "warning", found, remedy };
}

export function checkParallel(survey: Survey): Check {
  const topic = "Parallel";
  const unsafe = named(survey, suspectsOf(survey, "parallel"));
  if (unsafe.length === 0) return { topic, is: "ok", found: "no test was seen to clash with another job" };
  const remedy = "Use port 0, or put TEST_ENV_NUMBER into the name of what jobs share. Until then, these run alone.";
  return { topic, is: "warning", found: listing("failed beside another job", unsafe), remedy };
}

/** Tests that load an installed release in place of the project's own files leave every mutation uncovered. */
export function checkLoading({ coverage }: Survey, subjects: readonly Subject[]): Check {
  const topic = "Loading";
  const files = [...new Set(subjects.map(({ file }) => file.source.path))];
  const unused = files.filter((path) => !coverage.fileUse(path).loads && !coverage.fileUse(path).read);
  if (unused.length === 0) return { topic, is: "ok", found: "the tests load every file that has subjects" };
  const found = listing("no test loads these files", unused);
  if (unused.length < files.length)
    return {
      topic,
      is: "warning",
      found,
      remedy: "Their mutations will be uncovered. Test them, or list them under ignore_subjects.",
    };
  const remedy = "The tests may be loading an installed copy. Put the project's own on the load path, with --include.";
  return { topic, is: "problem", found, remedy };
}

function suspectsOf({ suspects }: Survey, kind: "order" | "parallel"): TestIndex[] {
  return [...suspects].filter(([, suspicion]) => suspicion === kind).map(([test]) => test);
}

function named({ inventory }: Survey, indices: Iterable<TestIndex>): string[] {
  return [...indices].map((test) => `${inventory.tests[test]!.location} ${inventory.tests[test]!.description}`);
}
