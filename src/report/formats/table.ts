import type { Report } from "../document.js";
import type { Palette } from "../palette.js";

/** Gives the text piece by piece, so that no report has to fit in memory. */
export type Render = (report: Report, palette: Palette) => Iterable<string>;

interface Format {
  /** Who reads it. This and `about` are its row in docs/configuration.md. */
  readonly usedBy: string;
  readonly about: string;
  readonly load: () => Promise<{ render: Render }>;
}

/** Each format has one row, and its file is loaded only when it is used. */
export const FORMATS = {
  text: {
    usedBy: "A terminal or a log",
    about: "Each new finding as a diff, a table of scores, and the summary",
    load: () => import("./text.js"),
  },
  gaps: {
    usedBy: "A terminal",
    about: "Each new gap, the most harmful first, and the lines that got no mutation",
    load: () => import("./gaps.js"),
  },
  lines: {
    usedBy: "An editor",
    about:
      "`file:line:column: message` for each new gap, each unjudged mutation, and each subject whose tests fail with no mutation",
    load: () => import("./lines.js"),
  },
  compact: {
    usedBy: "A coding agent",
    about: "The score, the top gaps and the next commands, in under 4 KB",
    load: () => import("./compact.js"),
  },
  events: {
    usedBy: "A program that follows a run",
    about: "One JSON object a line, written as the run goes",
    load: () => import("./events.js"),
  },
  json: {
    usedBy: "A program, `changeling browse` and `changeling merge`",
    about: "Everything about the run",
    load: () => import("./json.js"),
  },
  html: {
    usedBy: "A browser",
    about:
      "One page that works offline: the gaps, a table of subjects, each finding with its diff and tests, and the annotated source",
    load: () => import("./html.js"),
  },
  markdown: {
    usedBy: "A pull request or a job summary",
    about: "The top gaps and the worst subjects, within GitHub's limit of 65,536 characters",
    load: () => import("./markdown.js"),
  },
  github: {
    usedBy: "GitHub Actions",
    about: "An annotation on the line of each new gap. It is an error if the gate failed, and otherwise a warning",
    load: () => import("./github.js"),
  },
  junit: {
    usedBy: "A CI server's view of tests",
    about:
      "A test case for each subject. It is a failure if the subject has new findings, and an error if it has unjudged mutations",
    load: () => import("./junit.js"),
  },
  sarif: {
    usedBy: "Code scanning",
    about:
      "SARIF 2.1.0, with a result for each new gap, up to 25,000. The rule is the operator of the gap's clearest mutation",
    load: () => import("./sarif.js"),
  },
  stryker: {
    usedBy: "Tools that read Stryker's mutation-testing-report-schema",
    about:
      "Every mutation. `crashed` becomes `Killed`, so that the score is the same, and `unjudged` becomes `RuntimeError`",
    load: () => import("./stryker.js"),
  },
} as const satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
