/** What the HTML report's script is given, beside the Stryker report for the source view. All text is fit to show. */
export interface PageSubject {
  readonly expression: string;
  readonly file: string;
  readonly line: number;
  readonly complexity: number;
  readonly killed: number;
  readonly alive: number;
  readonly score: number | null;
  /** The output, if its neutral failed. */
  readonly neutral: string | null;
  /** Indexes into the page's tests. */
  readonly tests: readonly number[];
  /** The most telling first, and the unjudged with them. */
  readonly findings: readonly PageFinding[];
}

export interface PageFinding {
  readonly id: string;
  /** Enough of the ID for a command. */
  readonly handle: string;
  readonly status: string;
  readonly operator: string;
  readonly line: number;
  readonly advice: string;
  /** Each line with its sign. */
  readonly diff: readonly string[];
  /** Absent if they are its subject's. */
  readonly tests?: readonly number[] | undefined;
  /** Its reason, which can be empty, if it is in the baseline. */
  readonly known?: string | undefined;
}
