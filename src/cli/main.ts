#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { VERSION } from "../support/package.js";
import { COMMANDS } from "./commands.js";
import { reportError } from "../report/messages.js";

// A reader such as `head` closes the pipe early. We ignore that, so that the exit code still tells the outcome.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(reportError(error));
  });
}
process.on("uncaughtException", (error) => process.exit(reportError(error)));

// The V8 of Node 20 soon spends more time on optimizing code than a short run gains from it, on a core that Ruby needs.
// Later versions have no such flag.
if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=600000");

const args = process.argv.slice(2);
if (args.length === 1 && ["--version", "-v"].includes(args[0]!)) {
  process.stdout.write(`${VERSION}\n`);
} else {
  const { dispatch } = await import("./dispatch.js");
  await dispatch(COMMANDS, args).catch((error: unknown) => (process.exitCode = reportError(error)));
}
