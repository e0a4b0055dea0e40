import { relative } from "node:path";
import { outputFiles, type Config } from "../../../config/config.js";
import { BASELINE_FILE } from "../../../config/root.js";
import { isLog } from "./scan.js";

const OF_AN_EDITOR = /(~|\.sw[a-p]|(^|\/)4913)$|(^|\/)\.?#[^/]*$/;
const OF_A_TEST_RUN = /^(tmp\/cache|coverage|\.rspec_status|spec\/examples\.txt)(\/|$)/;

/**
 * Some files change all the time and are no input of the tests: logs, reports, and an editor's swap files. This returns
 * a function that says whether a path, relative to the root, is one of them.
 */
export function incidentalIn(config: Config): (name: string) => boolean {
  const outputs = new Set([...outputFiles(config).map((path) => relative(config.root, path)), BASELINE_FILE]);
  return (name) => outputs.has(name) || isLog(name) || OF_AN_EDITOR.test(name) || OF_A_TEST_RUN.test(name);
}
