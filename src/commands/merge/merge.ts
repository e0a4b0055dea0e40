import type { Config } from "../../config/config.js";
import { matches } from "../../subjects/expression.js";
import { loadBaseline } from "../baseline/baseline.js";
import { withBaseline } from "../baseline/compare.js";
import { scopeOf } from "../baseline/gone.js";
import { conclude } from "../../report/conclude.js";
import type { Facts, Report } from "../../report/document.js";
import { checkedShards } from "./check.js";
import { joined } from "./join.js";
import { readReport } from "../../report/read.js";

/** Joins the reports of all shards of a run, and applies the gate of `config`. It also takes one whole run's report. */
export async function merge(files: readonly string[], config: Config): Promise<Report> {
  const parts = files.map((name) => ({ name, report: readReport(name) }));
  const [only] = parts.length === 1 && !parts[0]!.report.shard ? parts : [];
  const facts = only?.report ?? joined(checkedShards(parts));
  // The shards ran at the same time, so the run took as long as the slowest.
  const seconds = Math.max(...parts.map(({ report }) => report.summary.seconds));
  return withBaseline(conclude(withGate(facts, config), seconds), await loadBaseline(config.root), config);
}

/** The config's `min_score` and `thresholds` override those that the shards ran with. */
function withGate(facts: Facts, config: Config): Facts {
  const old = facts.settings;
  const thresholds = Object.keys(config.thresholds).length > 0 ? config.thresholds : old.thresholds;
  const subjects = facts.subjects.map(({ thresholds: matched, ...subject }) => {
    // A shard knew more about its subjects, such as their ancestors. So for a threshold that it had, we keep its match.
    const own = Object.keys(thresholds).filter((text) =>
      text in old.thresholds
        ? matched?.includes(text)
        : matches(text, { ...subject, scope: scopeOf(subject), lastLine: () => subject.lastLine }),
    );
    return own.length > 0 ? { ...subject, thresholds: own } : subject;
  });
  return { ...facts, settings: { ...old, minScore: config.minScore ?? old.minScore, thresholds }, subjects };
}
