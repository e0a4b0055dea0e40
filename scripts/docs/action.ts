import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { packaged } from "../../src/support/package.js";
import { code, fill, table } from "./markdown.js";

type Entries = Record<string, { readonly description: string; readonly default?: string }>;

/** This page is written by hand, except for its tables of the action's inputs and outputs. */
export function ciPage(): string {
  const read = (path: string): string => readFileSync(packaged(path), "utf8");
  const { inputs, outputs } = parse(read("action.yml")) as Record<"inputs" | "outputs", Entries>;
  const tables = [
    table(
      ["Input", "Meaning", "Default"],
      Object.entries(inputs).map(([name, it]) => [code(name), it.description, it.default ? code(it.default) : ""]),
    ),
    table(
      ["Output", "Meaning"],
      Object.entries(outputs).map(([name, { description }]) => [code(name), description]),
    ),
  ];
  return fill(read("docs/ci.md"), "inputs", "action.yml", tables.join("\n\n"));
}
