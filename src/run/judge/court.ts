import type { Config } from "../../config/config.js";
import type { FileProbes } from "../probes/probes.js";
import type { Survey } from "../survey/survey.js";
import type { Bystanders } from "./bystanders.js";
import type { Controls } from "./controls.js";
import type { Descriptions } from "./description.js";
import type { Forks } from "./forks.js";
import type { Reliability } from "./reliability.js";
import type { Warnings } from "./warnings.js";

/** What the judging of every subject draws on. */
export interface Court {
  readonly config: Config;
  readonly probes: ReadonlyMap<string, FileProbes>;
  readonly survey: Survey;
  readonly descriptions: Descriptions;
  readonly reliability: Reliability;
  readonly bystanders: Bystanders;
  readonly forks: Forks;
  readonly controls: Controls;
  readonly warnings: Warnings;
}
