import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { added } from "../run/support.js";
import { changeling, judged } from "../support/command.js";
import { application, ENV, HAS_RAILS } from "./application.js";
import { HAS_POSTGRES, postgresCluster } from "./postgres.js";

const MOMENTS = ["after_commit", "in_transaction", "after_new_table", "at_the_end"];

/** Each `true` ends the process in the midst of the test, and the next fork must find nothing of it. */
const TILL = {
  "db/schema.rb": (schema) => schema.replace(/^end/m, '  create_table("entries")\nend'),
  "app/models/entry.rb": "class Entry < ApplicationRecord\nend\n",
  "app/models/till.rb": `class Till\n${MOMENTS.map((name) => `  def ${name} = false\n`).join("")}end\n`,
  "spec/till_spec.rb": `RSpec.describe Till do
    self.use_transactional_tests = false

    def die = Process.kill("KILL", Process.pid)

    it "writes" do
      expect([Entry.count, Entry.create!.id, Book.count]).to eq([0, 1, 4])
      die if subject.after_commit
      Entry.transaction { Entry.create! && subject.in_transaction && die }
      Entry.connection.create_table(:scraps)
      die if subject.after_new_table
      Entry.connection.drop_table(:scraps)
      Entry.delete_all
      die if subject.at_the_end
    end
  end`,
};

async function expectCleanStarts(files, env) {
  const args = ["Till", "-j", "1", "--integration-argument", "spec/till_spec.rb"];
  const { report, mutations } = await judged(application({ ...TILL, ...files }), args, { env: { ...ENV, ...env } });
  const giving = (value) => mutations.filter((it) => added(it).endsWith(`= ${value}`)).map(({ status }) => status);
  expect(giving("true")).toEqual(MOMENTS.map(() => "crashed"));
  expect(giving("nil")).toEqual(MOMENTS.map(() => "alive"));
  expect([report.unreliable, report.notices]).toEqual([[], []]);
}

describe.skipIf(!HAS_RAILS)("on SQLite", () => {
  it("a test that is ended mid-write spoils no later verdict", () => expectCleanStarts());

  it("nor does it with a database in memory", () =>
    expectCleanStarts({ "config/database.yml": 'test:\n  adapter: sqlite3\n  database: ":memory:"\n' }));

  it("a database that is not the test environment's is refused", async () => {
    const root = application({
      "storage/development.sqlite3": "precious",
      "spec/rails_helper.rb": (helper) =>
        `${helper}ActiveRecord::Base.establish_connection(:development)\nBook.count\n`,
    });
    const { exitCode, stderr } = await changeling(root, ["User#loan_limit", "-j", "1"], { env: ENV });
    expect(stderr).toContain("storage/development.sqlite3, which Changeling did not make and will not touch.");
    expect(exitCode).toBe(3);
    expect(readFileSync(join(root, "storage/development.sqlite3"), "utf8")).toBe("precious");
  });
});

describe.skipIf(!HAS_RAILS || !HAS_POSTGRES)("on PostgreSQL", () => {
  const { env, sql, databases } = postgresCluster();

  it.each([
    ["a superuser", "SUPERUSER"],
    ["a user who may only create databases", "CREATEDB"],
  ])("a test that is ended mid-write spoils no later verdict, for %s", async (_, right) => {
    const user = `may_${right.toLowerCase()}`;
    await sql(`CREATE ROLE ${user} LOGIN ${right}`);
    // Rails needs a superuser to load fixtures past foreign keys.
    const schema = (text) => TILL["db/schema.rb"](text).replace(/^ *add_foreign_key.*\n/gm, "");
    await expectCleanStarts(right === "CREATEDB" && { "db/schema.rb": schema }, { ...env, PGUSER: user });
    expect(await databases()).toEqual(["postgres"]);
  });
});
