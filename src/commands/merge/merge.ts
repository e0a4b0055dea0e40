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

/** One report from those of all shards of a run, under the gate of `config`. A whole run's report may stand alone. */
export async function merge(files: readonly string[], config: Config): Promise<Report> {
  const parts = files.map((name) => ({ name, report: readReport(name) }));
  const [only] = parts.length === 1 && !parts[0]!.report.shard ? parts : [];
  const facts = only?.report ?? joined(checkedShards(parts));
  // The shards ran side by side.
  const seconds = Math.max(...parts.map(({ report }) => report.summary.seconds));
  return withBaseline(conclude(withGate(facts, config), seconds), await loadBaseline(config.root), config);
}

/** What the config says of the gate wins over what the shards were given. */
function withGate(facts: Facts, config: Config): Facts {
  const old = facts.settings;
  const thresholds = Object.keys(config.thresholds).length > 0 ? config.thresholds : old.thresholds;
  const subjects = facts.subjects.map(({ thresholds: matched, ...subject }) => {
    // A shard knew more of its subjects, such as their ancestors.
    const own = Object.keys(thresholds).filter((text) =>
      text in old.thresholds
        ? matched?.includes(text)
        : matches(text, { ...subject, scope: scopeOf(subject), lastLine: () => subject.lastLine }),
    );
    return own.length > 0 ? { ...subject, thresholds: own } : subject;
  });
  return { ...facts, settings: { ...old, minScore: config.minScore ?? old.minScore, thresholds }, subjects };
}
