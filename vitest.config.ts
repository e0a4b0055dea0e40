import { defineConfig } from "vitest/config";
import { gemEnvironment } from "./scripts/install.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    exclude: ["test/projects/**"],
    globalSetup: "test/support/build.ts",
    env: gemEnvironment(),
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
