import type { Config } from "../../config/config.js";
import type { Subject } from "../../subjects/subject.js";
import { Crew, DOCTOR_HINT } from "../crew.js";
import { placeProbes } from "../probes/probes.js";
import { takeSurvey } from "../survey/survey.js";
import type { Check } from "./check.js";
import { checkBundle, checkFramework, checkRuby, checkSubjects, problemFrom } from "./set-up.js";
import { checkBoot, checkLoading, checkOrder, checkParallel, checkSuite } from "./suite.js";

/** Takes the steps of a run up to its first mutation. It ends at a problem that leaves no way to go on. */
export async function* examine(config: Config, signal?: AbortSignal): AsyncGenerator<Check> {
  const ruby = await checkRuby(config);
  yield ruby;
  if (ruby.is === "problem") return;
  const { check, subjects } = await checkSubjects(config);
  const needs = [await checkBundle(config), checkFramework(config)];
  yield* [check, ...needs];
  if (needs.every(({ is }) => is === "ok") && !signal?.aborted) yield* examineTests(config, subjects, signal);
}

async function* examineTests(
  config: Config,
  subjects: readonly Subject[],
  signal?: AbortSignal,
): AsyncGenerator<Check> {
  let crew: Crew | undefined;
  let topic = "Boot";
  const stop = (): void => void crew?.stop();
  signal?.addEventListener("abort", stop);
  try {
    crew = new Crew(config, Math.min(config.jobs, 2), placeProbes(subjects));
    const notices: string[] = [];
    const booted = await crew.boot(notices);
    yield checkBoot(booted);
    for (const found of notices) {
      yield { topic, is: "warning", found, remedy: "Put TEST_ENV_NUMBER into the name of what two boots would share." };
    }
    topic = "Suite";
    const survey = await takeSurvey(config, crew, booted);
    yield* [checkSuite(survey), checkOrder(survey), checkParallel(survey)];
    if (subjects.length > 0) yield checkLoading(survey, subjects);
  } catch (error) {
    const problem = problemFrom(topic, error);
    const remedy = "See that the plain test command works. --include, --require and --env supply what it adds.";
    yield problem.found.endsWith(DOCTOR_HINT)
      ? { topic, is: "problem", found: problem.found.slice(0, -DOCTOR_HINT.length).trim(), remedy }
      : problem;
  } finally {
    signal?.removeEventListener("abort", stop);
    await crew?.stop();
    crew?.workspace.remove();
  }
}
