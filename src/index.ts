// The library: what the commands call.
export type { Config } from "./config/config.js";
export type { Settings } from "./config/keys.js";
export { loadConfig } from "./config/load.js";
export { ChangelingError } from "./process/errors.js";
export type { Subject } from "./subjects/subject.js";
