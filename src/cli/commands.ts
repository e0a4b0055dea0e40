import type { Command } from "./dispatch.js";

/** Each command has one row, and its file is loaded only when it is used. Those that people need most come first. */
export const COMMAND_GROUPS = {
  "Every day": [
    ["run [expressions..]", "Mutate the subjects and judge each mutation", () => import("./run.js")],
    ["gaps [file]", "List the missing tests of the last run, the most harmful first", () => import("./gaps.js")],
    ["explain <ids..>", "Say why a mutation or a gap lives, and what test would kill it", () => import("./explain.js")],
    ["browse [file]", "Go through the findings of the last run", () => import("./browse.js")],
    ["watch [expressions..]", "Judge again on each save", () => import("./watch.js")],
    ["apply [id]", "Write one mutation to disk, or take it back", () => import("./apply.js")],
    ["accept <ids..>", "Put findings of the last run into the baseline, with a reason", () => import("./accept.js")],
  ],
  "Setting up": [
    ["init", "Write a .changeling.yml from what is detected", () => import("./init.js")],
    ["doctor [expressions..]", "Check all that a run needs", () => import("./doctor.js")],
    [
      "baseline [expressions..]",
      "Run, and accept the findings so that only new ones fail",
      () => import("./baseline.js"),
    ],
    ["lsp", "Serve gaps to an editor", () => import("./lsp.js")],
    ["mcp", "Serve a coding agent", () => import("./mcp.js")],
    ["completion [shell]", "Print the completion script for bash or zsh", () => import("./completion.js")],
    ["version", "Print the version", () => import("./version.js")],
  ],
  "Looking closer": [
    ["subjects [expressions..]", "List the subjects", () => import("./subjects.js")],
    ["audit [expressions..]", "Check verdicts by writing each mutation to disk", () => import("./audit.js")],
    [
      "matrix [expressions..]",
      "Find all tests that kill each mutation, and those that add no kill",
      () => import("./matrix.js"),
    ],
  ],
  "Large projects in CI": [
    ["merge <files..>", "Join the JSON reports of shards, and apply the gate", () => import("./merge.js")],
    ["work [expressions..]", "Judge the mutations of a run on a queue", () => import("./work.js")],
    ["survey", "Run the tests unmutated, and keep what they reach for later runs", () => import("./survey.js")],
  ],
  "Reading Ruby": [
    ["search <xpath> [paths..]", "Find code by an XPath over its tree", () => import("./search.js")],
    ["parse [file]", "Print the tree of some Ruby", () => import("./parse.js")],
    ["unparse [file]", "Print Ruby made from the tree alone", () => import("./unparse.js")],
  ],
} satisfies Record<string, readonly Command[]>;

/** The first is the default. */
export const COMMANDS: readonly Command[] = Object.values(COMMAND_GROUPS).flat();
