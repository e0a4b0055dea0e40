import { scoreStyle, type Palette } from "../../report/palette.js";
import { tally } from "../../report/tally.js";
import { cell, wrapped, type Size } from "../../report/terminal/cells.js";
import { count, percent } from "../../report/words.js";
import { isMutation, type Browser } from "./browser.js";
import { mutationLines, scoreLabel, sourcePane, subjectsPane } from "./panes.js";

export interface Frame {
  readonly head: readonly string[];
  /** The panes are drawn side by side. */
  readonly panes: readonly { readonly width: number; readonly lines: readonly string[] }[];
  readonly foot: readonly string[];
}

/** From this many columns on, what Enter would open is shown beside the list. */
const WIDE = 140;

export function frameOf(browser: Browser, { columns, rows }: Size, paint: Palette): Frame {
  const [head, foot] = rows < 8 ? [0, 1] : [2, 2];
  const height = (browser.height = Math.max(1, rows - 1 - head - foot));
  const left = columns >= WIDE && !browser.page && browser.level !== "mutation" ? Math.floor(columns / 2) : columns;
  const right = columns - left - 3;
  const size = (width: number): Size => ({ columns: width, rows: height });
  const pane = (width: number, lines: readonly string[]): Frame["panes"][number] => ({
    width,
    lines: Array.from({ length: height }, (_, row) => lines[row] ?? ""),
  });

  const { main, position } = mainPane(browser, size(left), paint);
  const preview = (): string[] =>
    browser.level === "subjects" ? sourcePane(browser, size(right), paint) : mutationLines(browser, right, paint);
  const beside = right > 0 ? [pane(1, Array<string>(height).fill(paint.dim("│"))), pane(right, preview())] : [];
  const rule = (text: string): string => paint.dim(`${text ? `── ${text} ` : ""}`.padEnd(columns, "─"));
  return {
    head: [title(browser, paint), rule(choices(browser))].slice(0, head),
    panes: [pane(left, main), ...beside],
    foot: [rule(position), lastLine(browser, columns, paint)].slice(-foot),
  };
}

function mainPane(browser: Browser, size: Size, paint: Palette): { main: string[]; position: string } {
  const { page, level, subjects, inSubjects, rows, inRows } = browser;
  if (!page && level === "subjects") {
    const position = subjects.length > 0 ? `${inSubjects.at + 1} of ${count(subjects.length, "subject")}` : "";
    return { main: subjectsPane(browser, size, paint), position };
  }
  const [seen, all] = [rows.slice(0, inRows.at + 1), rows].map((some) => some.filter(isMutation).length);
  const position = page ? "" : all === 0 ? "none to show" : `${seen} of ${all}`;
  if (!page && level === "source") return { main: sourcePane(browser, size, paint), position };

  const lines = page
    ? page.lines.flatMap((line) => wrapped(line, size.columns - 1, "  ")).map((row) => ` ${row}`)
    : mutationLines(browser, size.columns, paint);
  browser.scroll = Math.max(0, Math.min(browser.scroll, lines.length - size.rows));
  const below = lines.length - size.rows - browser.scroll;
  const more = below > 0 ? `↓ ${count(below, "more line")}` : "";
  return { main: lines.slice(browser.scroll), position: [position, more].filter(Boolean).join(" · ") };
}

function title({ report, level, subject, page }: Browser, paint: Palette): string {
  if (page) return ` ${paint.bold(cell(page.title))}`;
  const own = level === "subjects" ? undefined : subject;
  const { killed, alive, known, score, statuses } = own ? tally([own]) : report.summary;
  const [label, style] = own ? scoreLabel(own) : [percent(score), scoreStyle(score)];
  const parts = [
    paint.bold(own ? cell(own.expression) : "Changeling"),
    paint[style](label),
    `${killed} killed`,
    `${alive} alive${known > 0 ? ` (${known} in the baseline)` : ""}`,
    ...(["unjudged", "pending"] as const).flatMap((it) =>
      statuses[it] > 0 ? paint.yellow(`${statuses[it]} ${it}`) : [],
    ),
  ];
  return ` ${parts.join("  ")}`;
}

function choices({ page, level, subject, filter, order, search }: Browser): string {
  if (page) return "";
  const shown = `showing ${filter.name}`;
  if (level !== "subjects") return `${cell(`${subject?.file}:${subject?.line}`)} · ${shown}`;
  return [order.name, shown, ...(search ? [`search: ${cell(search)}`] : [])].join(" · ");
}

const HINTS = {
  subjects: ["Enter open", "/ search", "f filter", "s sort", "e edit", "r judge again", "b baseline"],
  source: [
    "Enter open",
    "Esc back",
    "x explain",
    "e edit",
    "r judge again",
    "b baseline",
    "f filter",
    "n next subject",
  ],
  mutation: ["Esc back", "n next", "x explain", "e edit", "r judge again", "b baseline"],
  page: ["Esc back", "↑↓ scroll"],
};

function lastLine({ prompt, busy, message, page, level }: Browser, columns: number, paint: Palette): string {
  if (prompt) {
    const room = Math.max(8, columns - prompt.label.length - 4);
    return ` ${paint.bold(prompt.label)} ${cell([...prompt.text].slice(-room).join(""))}█`;
  }
  if (busy) return ` ${paint.yellow(cell(busy.text))}  ${paint.dim("Esc cancels")}`;
  if (message) return ` ${paint.yellow(cell(message))}`;
  const [hints, always] = [[...HINTS[page ? "page" : level]], page ? [] : ["? help", "q quit"]];
  while (hints.length > 0 && [...hints, ...always].join("  ").length >= columns) hints.pop();
  return ` ${[...hints, ...always].map((hint) => hint.replace(/^(\S+)(.*)/, (_, key, about) => paint.bold(key) + paint.dim(about))).join("  ")}`;
}
