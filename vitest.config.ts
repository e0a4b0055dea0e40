import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { gemEnvironment } from "./scripts/install.js";
import { SlowestFirst } from "./test/support/sequencer.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    exclude: ["test/projects/**"],
    globalSetup: "test/support/build.ts",
    env: gemEnvironment(),
    // Many tests wait on a timer, a terminal or a server.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowestFirst },
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
