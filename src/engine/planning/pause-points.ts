import { isAbsolute } from "node:path";
import { packaged } from "../../support/package.js";
import type { Survey } from "../survey/survey.js";

/** A fork loads this many files of the project in about 10 ms, once they are compiled. */
const FILES_PER_POINT = 25;

/**
 * A paused parent costs a boot, and most files have few mutations that need one. So files that load one after another
 * share a parent, which waits ahead of the first of them. Returns that first file for each of `sources`.
 *
 * That pays only if the parent can load the project's gems early. Otherwise each fork would load those that lie
 * between, so the result is empty, and each file has a parent of its own.
 */
export function sharedPausePoints(survey: Survey, sources: ReadonlyMap<string, unknown>): Map<string, string> {
  const { inventory, coverage, loadsGemsEarly } = survey;
  const points = new Map<string, string>();
  const framework = inventory.files.findLastIndex((path) => path.startsWith(packaged("integrations/")));
  const own = inventory.files
    .slice(framework + 1)
    .filter((path) => !isAbsolute(path) && inventory.files.indexOf(path) > framework);
  let [point, count] = ["", Infinity];
  for (const path of loadsGemsEarly ? own : []) {
    const { readAtBoot, childLoadsAtBoot } = coverage.fileUse(path);
    const canPause = sources.has(path) && !readAtBoot && !childLoadsAtBoot;
    if (++count > FILES_PER_POINT && canPause) [point, count] = [path, 1];
    if (count <= FILES_PER_POINT && !points.has(path)) points.set(path, point);
  }
  return points;
}
