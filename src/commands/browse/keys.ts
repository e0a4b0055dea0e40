import { isFinding } from "../../engine/status.js";
import { isNew } from "../../report/tally.js";
import { count } from "../../report/words.js";
import { isMutation, type Browser } from "./browser.js";
import { after, FILTERS, ORDERS } from "./choices.js";

type Binding = readonly [keys: readonly string[], act: (browser: Browser) => void, label: string, about: string];

const BINDINGS: readonly Binding[] = [
  [["down", "j"], (it) => move(it, 1), "↓ j", "Down"],
  [["up", "k"], (it) => move(it, -1), "↑ k", "Up"],
  [["pageDown", " ", "ctrl-d"], (it) => move(it, it.height - 1), "PgDn Space", "A page down"],
  [["pageUp", "ctrl-u"], (it) => move(it, 1 - it.height), "PgUp", "A page up"],
  [["home", "g"], (it) => move(it, -Infinity), "Home g", "To the top"],
  [["end", "G"], (it) => move(it, Infinity), "End G", "To the bottom"],
  [["enter", "right", "l"], open, "Enter → l", "Open the subject, or the mutation"],
  [["escape", "left", "h", "backspace"], back, "Esc ← h", "Go back, or clear the search"],
  [["n"], (it) => step(it, 1), "n", "The next mutation, or from the source the next subject"],
  [["p"], (it) => step(it, -1), "p", "The previous one"],
  [["/"], search, "/", "Search by expression, file or ID"],
  [["f"], filter, "f", "Filter: findings, new, alive, uncovered, in the baseline, all"],
  [["s"], sort, "s", "Sort: worst, most alive, most complex, source order"],
  [["e"], edit, "e", "Open $EDITOR at the line"],
  [["r"], (it) => it.subject && it.actions.judgeAgain(it.subject), "r", "Judge the subject again"],
  [["x"], explain, "x", "Explain why the mutation lives"],
  [["b"], accept, "b", "Add to the baseline, with a reason; in the list, all of a subject"],
  [["?"], help, "?", "This help"],
  [["q"], (it) => (it.page ? back(it) : it.actions.quit()), "q", "Quit"],
];

/** `key` is a character, or a name such as `enter` or `ctrl-c`. */
export function press(browser: Browser, key: string): void {
  browser.message = "";
  if (key === "ctrl-c" && !browser.busy) browser.actions.quit();
  else if (browser.prompt) type(browser, browser.prompt, key);
  else if (!browser.busy) BINDINGS.find(([keys]) => keys.includes(key))?.[1](browser);
  else if (key === "q") browser.actions.quit();
  else if (key === "escape" || key === "ctrl-c") browser.busy.cancel();
  browser.onChange?.();
}

function type(browser: Browser, prompt: NonNullable<Browser["prompt"]>, key: string): void {
  if (key === "enter" || key === "escape") {
    browser.prompt = null;
    return prompt.onEnd(key === "enter" ? prompt.text : null);
  }
  if (key === "backspace") prompt.text = prompt.text.replace(/.$/su, "");
  else if (key === "ctrl-u") prompt.text = "";
  else if (/^\P{Cc}$/u.test(key)) prompt.text += key;
  prompt.onType?.(prompt.text);
}

function move(browser: Browser, by: number): void {
  const { level, page, rows, inRows, inSubjects } = browser;
  if (page || level === "mutation") return void (browser.scroll = Math.max(0, browser.scroll + by));
  if (level === "subjects") return browser.selectSubject(inSubjects.at + by);
  if (Math.abs(by) !== 1) return inRows.moveTo(inRows.at + by, rows.length);
  // The cursor jumps to the next mutation. If that is far away, it moves half a screen, so no source is skipped.
  const reach = Math.ceil(browser.height / 2);
  const next = nextMutation(browser, by);
  if (next !== undefined && Math.abs(next - inRows.at) <= reach) inRows.at = next;
  else if (next !== undefined || rows.length > browser.height) inRows.moveTo(inRows.at + by * reach, rows.length);
}

function nextMutation({ rows, inRows }: Browser, by: number): number | undefined {
  for (let at = inRows.at + by; at in rows; at += by) if (isMutation(rows[at])) return at;
  return undefined;
}

function step(browser: Browser, by: number): void {
  const next = browser.level === "mutation" ? nextMutation(browser, by) : undefined;
  Object.assign(browser, { page: null, scroll: 0 });
  if (browser.level !== "mutation") browser.selectSubject(browser.inSubjects.at + by);
  else if (next === undefined) browser.message = `This is the subject's ${by > 0 ? "last" : "first"}.`;
  else browser.inRows.at = next;
}

function open(browser: Browser): void {
  if (browser.page) return back(browser);
  browser.scroll = 0;
  if (browser.level === "subjects" && browser.subject) browser.level = "source";
  else if (browser.placed || browser.subject?.neutralFailure) browser.level = "mutation";
}

function back(browser: Browser): void {
  browser.scroll = 0;
  if (browser.page) browser.page = null;
  else if (browser.level !== "subjects") browser.level = browser.level === "mutation" ? "source" : "subjects";
  else change(browser, { search: "" });
}

function change(browser: Browser, changes: Partial<Browser>): void {
  Object.assign(browser, { page: null }, changes).refresh();
}

function search(browser: Browser): void {
  const show = (text: string): void => {
    change(browser, { search: text, level: "subjects" });
    if (text) browser.selectSubject(0);
  };
  browser.prompt = { label: "Search:", text: "", onType: show, onEnd: (text) => show(text ?? "") };
  show("");
}

function filter(browser: Browser): void {
  change(browser, { filter: after(FILTERS, browser.filter) });
}

function sort(browser: Browser): void {
  change(browser, { order: after(ORDERS, browser.order), level: "subjects" });
  browser.selectSubject(0);
}

function edit({ subject, level, rows, inRows, actions }: Browser): void {
  const row = rows[inRows.at];
  if (subject) actions.edit(subject, level === "subjects" ? subject.line : isMutation(row) ? row.line : row!);
}

function explain(browser: Browser): void {
  if (browser.placed) browser.actions.explain(browser.placed);
  else browser.message = "Open a subject and choose a mutation to explain.";
}

function accept(browser: Browser): void {
  const { subject, placed, level } = browser;
  const chosen = level === "subjects" ? subject?.mutations.filter(isNew) : placed && [placed.mutation];
  const findings = chosen?.filter(({ status }) => isFinding(status)) ?? [];
  if (!subject || findings.length === 0) return void (browser.message = "There is no finding here to add.");
  browser.prompt = {
    label: `Reason for accepting ${placed ? "it" : count(findings.length, "finding")}:`,
    text: placed?.mutation.known?.reason ?? "",
    onEnd: (reason) => reason !== null && browser.actions.accept(subject, findings, reason.trim()),
  };
}

function help(browser: Browser): void {
  const lines = BINDINGS.map(([, , label, about]) => `${label.padEnd(12)}${about}`);
  Object.assign(browser, { scroll: 0, page: browser.page?.title === "Keys" ? null : { title: "Keys", lines } });
}
