import type { Config } from "../../config/config.js";
import type { FileProbes } from "../survey/probes.js";
import type { Survey } from "../survey/survey.js";
import type { SkippableFiles } from "./skippable-files.js";
import type { Controls } from "../verdict/failures.js";
import type { Descriptions } from "./description.js";
import type { Forks } from "../workers/fork-runner.js";
import type { Reliability } from "../verdict/reliability.js";
import type { Warnings } from "./warnings.js";

/** What the judging of every subject draws on. */
export interface Court {
  readonly config: Config;
  readonly probes: ReadonlyMap<string, FileProbes>;
  readonly survey: Survey;
  readonly descriptions: Descriptions;
  readonly reliability: Reliability;
  readonly bystanders: SkippableFiles;
  readonly forks: Forks;
  readonly controls: Controls;
  readonly warnings: Warnings;
}
