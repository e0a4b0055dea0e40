// The library: what the commands call. docs/api.md is made from this file, with a section for each `##` below.
import type { Config } from "./config/config.js";
import { loadBaseline } from "./commands/baseline/baseline.js";
import { withBaseline } from "./commands/baseline/compare.js";
import { withDiffs, type JsonReport } from "./report/formats/json.js";
import { reportOf } from "./report/from-state.js";

// ## Runs

/**
 * Judges the mutations, and returns the report that `--report json` would write, with a `diff` for each mutation. It
 * uses the cache and the baseline as the command does. It prints nothing and writes no report, so `changeling gaps`
 * does not see this run.
 *
 * A failed gate is no error: look at `gate.outcome`. Aborting the signal ends the run early, with the verdicts so far.
 */
export async function run(config: Config, { signal }: { readonly signal?: AbortSignal } = {}): Promise<JsonReport> {
  const flow = await import("./distributed/run.js");
  const baseline = await loadBaseline(config.root);
  const state = await flow.run(config, {
    signal,
    isKnown: ({ subject }, { mutation }) => baseline.allows(subject, mutation),
  });
  return withDiffs(await withBaseline(reportOf(state), baseline, config));
}

export type { Config } from "./config/config.js";
export type { Settings } from "./config/keys.js";
export { loadConfig } from "./config/load.js";
export type { Gap, Report, ReportMutation, ReportSubject } from "./report/document.js";
export type { JsonMutation, JsonReport, JsonSubject } from "./report/formats/json.js";
export { ChangelingError } from "./support/errors.js";

// ## Plugins
export { loadPlugins, type Plugin } from "./config/plugins.js";

// ## Subjects
export type { SubjectDescription } from "./subjects/describe.js";
export { listSubjects, selectSubjects, type Selection, type SelectOptions } from "./subjects/select.js";
export type { Subject } from "./subjects/subject.js";

// ## Reading Ruby
export { sourceOf, type Source } from "./ruby/source.js";
export { parse, parseCode, parseFile, type Comment, type ParsedFile, type ParseOptions } from "./ruby/parse.js";
export { attachComments } from "./ruby/comments.js";
export { formatDiagnostics, type Diagnostic } from "./ruby/diagnostics.js";
export { treeJson, type TreeJson } from "./ruby/json.js";
export { drawLocations } from "./ruby/locations.js";
export type { Node, NodeType } from "./ruby/nodes.js";
export { query } from "./ruby/query.js";
export { search, type Match, type SearchOptions } from "./subjects/search.js";
export { sexp } from "./ruby/sexp.js";
export type { Range, SourceMap, Span } from "./ruby/source-map.js";
export { children, descendants } from "./ruby/tree.js";

// ## Writing Ruby
export { editsBetween } from "./ruby/changes.js";
export { applyEdits, type Edit } from "./ruby/edit.js";
export { ClobberingError, Rewriter, type Policy, type RewriterOptions } from "./ruby/rewrite.js";
export { unparseFile } from "./ruby/unparse/file.js";
export { unparse } from "./ruby/unparse/unparse.js";
