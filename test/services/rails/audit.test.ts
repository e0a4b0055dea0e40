import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { changeling } from "../../support/command.js";
import { application, ENV, HAS_RAILS } from "./application.js";
import { HAS_POSTGRES, postgresCluster } from "./postgres.js";

const SAMPLE = 4;
const timeout = 900_000;

/** Each seed draws another sample. */
async function audit(root, framework, seed, env) {
  const args = ["audit", "--use", framework, "-j", "2", "--sample", `${SAMPLE}`, "--seed", `${seed}`];
  const shared = ["--env", `BOOTSNAP_CACHE_DIR=${ENV.BOOTSNAP_CACHE_DIR}`];
  const { exitCode, stdout, stderr } = await changeling(root, [...args, ...shared], {
    env: { ...ENV, ...env },
    timeout,
  });
  expect(stdout, stderr).toMatch(new RegExp(`^Compared ${SAMPLE} mutations .*\\nNo difference\\.$`));
  expect(exitCode).toBe(0);
}

describe.skipIf(!HAS_RAILS)("the audit agrees on SQLite", { timeout }, () => {
  it.each([
    ["rspec", "lazy", 1],
    ["minitest", "eager", 2],
  ])("under %s with %s loading, and the project's databases stay as they are", async (framework, loading, seed) => {
    const root = application({ "storage/development.sqlite3": "precious" });
    await audit(root, framework, seed, { EAGER_LOAD: loading === "eager" ? "1" : "" });
    expect(readFileSync(join(root, "storage/development.sqlite3"), "utf8")).toBe("precious");
    expect(existsSync(join(root, "storage/test.sqlite3"))).toBe(false);
  });
});

describe.skipIf(!HAS_RAILS || !HAS_POSTGRES)("the audit agrees on PostgreSQL", { timeout }, () => {
  const { env, sql, databases } = postgresCluster();
  const theirs = ["library_development", "library_test"];

  beforeAll(async () => {
    for (const name of theirs) {
      await sql(`CREATE DATABASE ${name}`);
      await sql("CREATE TABLE books AS SELECT 'precious' AS title", name);
    }
  });

  it.each([
    ["rspec", "eager", 3, {}],
    ["minitest", "lazy", 4, { DATABASE_URL: "postgresql:///library_development" }],
  ])("under %s with %s loading, and the server is left as it was", async (framework, loading, seed, more) => {
    await audit(application(), framework, seed, { ...env, ...more, EAGER_LOAD: loading === "eager" ? "1" : "" });
    expect(await databases()).toEqual([...theirs, "postgres"]);
    for (const name of theirs) expect(await sql("SELECT * FROM books", name)).toBe("precious");
  });
});
