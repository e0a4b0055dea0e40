import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/unit/**/*.test.ts"],
    // With no program to be found, a test that starts Ruby fails.
    env: { PATH: "/nowhere" },
    testTimeout: 30_000,
  },
});
