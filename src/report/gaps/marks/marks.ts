// A finding is probably equivalent if the source fits one of these rules. They need no recording, so they also hold for
// code that no test reaches. Code that the report lacks could break with each, which is why the finding is marked and not left out.
import { isFinding } from "../../../engine/status.js";
import type { Facts, ReportMutation, ReportSubject } from "../../document.js";
import { sourceIn } from "../../sources.js";
import { Sites, type Finding } from "../sites.js";
import { Definitions } from "./definitions.js";
import { inheritsNothing } from "./inherited.js";
import { joinsNil, readsMissingKey } from "./nil.js";
import { defaultIsUnused, onlyTruthIsUsed } from "./private.js";
import { isRedefined } from "./redefined.js";

/** Returns one sentence on why no test is likely to kill the finding, or undefined. */
type Rule = (finding: Finding, subject: ReportSubject, definitions: Definitions) => string | undefined;

const RULES: readonly Rule[] = [
  isRedefined,
  inheritsNothing,
  defaultIsUnused,
  onlyTruthIsUsed,
  joinsNil,
  readsMissingKey,
];

/** The subjects, with the observation `probably-equivalent` on each finding that a rule fits. */
export function withMarks(facts: Pick<Facts, "subjects" | "sources">): ReportSubject[] {
  const definitions = new Definitions(facts);
  let sites: Sites | undefined;
  return facts.subjects.map((subject) => {
    if (!subject.mutations.some(isUnmarked)) return subject;
    const source = sourceIn(facts, subject.file);
    // Subjects come file by file, so we keep only one tree.
    const own = (sites = sites?.source === source ? sites : new Sites(source));
    const mutations = subject.mutations.map((mutation): ReportMutation => {
      const reason = isUnmarked(mutation) && reasonFor({ mutation, site: own.of(mutation) }, subject, definitions);
      return reason ? { ...mutation, observation: { is: "probably-equivalent", reason } } : mutation;
    });
    return { ...subject, mutations };
  });
}

function isUnmarked({ status, observation }: ReportMutation): boolean {
  return isFinding(status) && observation?.is !== "probably-equivalent";
}

function reasonFor(finding: Finding, subject: ReportSubject, definitions: Definitions): string | undefined {
  return RULES.reduce<string | undefined>((reason, rule) => reason ?? rule(finding, subject, definitions), undefined);
}
