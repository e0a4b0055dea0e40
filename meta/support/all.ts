import { readdirSync } from "node:fs";
import type { Example } from "./example.js";

const folder = new URL("..", import.meta.url);
const names = readdirSync(folder).filter((name) => name.endsWith(".ts"));

/** The examples of each file of meta/, by its name. */
export const EXAMPLES = new Map<string, readonly Example[]>(
  await Promise.all(
    names.sort().map(async (name) => [name, (await import(new URL(name, folder).href)).default] as const),
  ),
);
