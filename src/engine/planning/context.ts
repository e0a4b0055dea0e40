import type { Config } from "../../config/config.js";
import type { FileProbes } from "../survey/probes.js";
import type { Reliability } from "../survey/reliability.js";
import type { Survey } from "../survey/survey.js";
import type { Descriptions } from "./description.js";
import type { ConstantReaders } from "./readers.js";
import type { SkippableFiles } from "./skippable-files.js";

/** What the planning of every subject draws on. */
export interface PlanningContext {
  readonly config: Config;
  readonly probes: ReadonlyMap<string, FileProbes>;
  readonly survey: Survey;
  readonly descriptions: Descriptions;
  readonly reliability: Reliability;
  /** For a source file, an earlier one at which its parent is to pause. */
  readonly pausePoints: ReadonlyMap<string, string>;
  readonly readers: ConstantReaders;
  readonly skippable: SkippableFiles;
}
