import { execa } from "execa";
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { copyOf, judged, project, write } from "../../support/command.js";
import { statusOf, verdicts } from "./support.js";

const DEFAULTS = { rate: 2, floor: 3, fee: 4, limit: 9, data: 5, low: 0, priced: true, taxed: false, helper: 1 };

function files({ rate, floor, fee, limit, data, low, priced, taxed, helper }) {
  return {
    ".rspec": "--require spec_helper",
    "data/bonus.txt": String(data),
    "lib/shop.rb": `class Shop
  LIMIT = ${limit}
  autoload :Tax, "tax"
  def price(net) = net > ${floor} ? net : fallback
  def fallback = ${rate}
  def bonus = File.read("data/bonus.txt").to_i - 1
  def small?(size) = size < LIMIT
end`,
    "lib/tax.rb": `class Shop::Tax\n  def fee = ${fee}\nend`,
    "spec/spec_helper.rb": 'require "shop"\nrequire_relative "support"',
    "spec/support.rb": `def least = ${helper}`,
    "spec/shop_spec.rb": `RSpec.describe Shop do
  it("prices") { expect(Shop.new.price(7)).to be > ${low} }
  ${priced ? 'it("has a bonus") { expect(Shop.new.bonus).to be >= least }' : ""}
  it("is small") { expect(Shop.new.small?(2)).to be(true) }
end`,
    "spec/tax_spec.rb": `RSpec.describe "tax" do\n  it("is there") { ${taxed ? "expect(Shop::Tax.new.fee).to be > 1" : ""} }\nend`,
  };
}

const shop = (changes = {}) => project(files({ ...DEFAULTS, ...changes }));
const ran = ({ status }) => !["uncovered", "ignored", "equivalent"].includes(status);
const judgedAnew = ({ report }) =>
  report.subjects
    .filter(({ mutations }) => mutations.some((it) => ran(it) && !it.cached))
    .map(({ expression }) => expression);
const fallbackOfOne = async (folder) =>
  statusOf((await judged(folder, ["Shop#fallback"])).mutations, "def fallback = 1");
const logs = (folder) =>
  readdirSync(join(folder, ".changeling/cache"), { recursive: true })
    .filter((name) => !/^(mutations|versions|surveys-rspec)$/.test(name))
    .map((name) => join(folder, ".changeling/cache", name));

describe("the cache", () => {
  it("serves a run on another path, whatever has become of logs and of the gate", async () => {
    const [folder, elsewhere] = [shop(), project()];
    const cold = await judged(folder);
    expect(cold.mutations.some(({ cached }) => cached)).toBe(false);
    cpSync(folder, elsewhere, { recursive: true });
    write(elsewhere, { "log/test.log": "Hello", "tmp/cache/entry": "", ".changeling.yml": "min_score: 5" });
    const warm = await judged(elsewhere);
    expect(judgedAnew(warm)).toEqual([]);
    expect(warm.mutations.map(({ status }) => status)).toEqual(cold.mutations.map(({ status }) => status));
    expect(warm.report.subjects.map(({ tests }) => tests)).toEqual(cold.report.subjects.map(({ tests }) => tests));
    expect(readFileSync(join(folder, ".changeling/.gitignore"), "utf8")).toBe("*\n");
  });

  it("confirms an alive mutation again after a change, and sees a new kill", async () => {
    const [folder, args] = [shop(), ["-j", "1", "--select", "all", "Shop#price"]];
    const cold = await judged(folder, args);
    write(folder, files({ ...DEFAULTS, data: 6 }));
    const warm = await judged(folder, args);
    expect(warm.mutations.filter(({ status }) => status === "alive").map(({ cached }) => cached)).toContain(false);
    expect(verdicts(warm.mutations)).toEqual(verdicts(cold.mutations));
    write(folder, files({ ...DEFAULTS, data: 6, low: 5 }));
    const stricter = verdicts((await judged(folder, args)).mutations);
    expect(stricter).not.toEqual(verdicts(cold.mutations));
    expect(stricter).toEqual(verdicts((await judged(folder, [...args, "--no-cache"])).mutations));
  });

  it("judges again after a change to a method that only a mutation ran", async () => {
    const folder = shop();
    await judged(folder);
    write(folder, files({ ...DEFAULTS, rate: 0 }));
    const warm = await judged(folder);
    expect(judgedAnew(warm)).toContain("Shop#price");
    expect(verdicts(warm.mutations)).toEqual(verdicts((await judged(folder, ["--no-cache"])).mutations));
  });

  it.each(readdirSync(join(import.meta.dirname, "../../projects/stale")))("is not stale in %s", async (name) => {
    const folder = copyOf(`stale/${name}`);
    const first = await judged(folder, [], { env: { TZ: "UTC" } });
    const shell = await execa("sh", ["-c", ". ./change.sh; env -0"], { cwd: folder, env: { TZ: "UTC" } });
    const env = Object.fromEntries(
      shell.stdout
        .split("\0")
        .filter(Boolean)
        .map((pair) => pair.split(/=(.*)/s)),
    );
    const second = verdicts((await judged(folder, [], { env })).mutations);
    expect(second).toEqual(verdicts((await judged(folder, ["--no-cache"], { env })).mutations));
    expect(second).not.toEqual(verdicts(first.mutations));
  });

  it("minds a file outside the project that loads only once tests run", async () => {
    const outside = project({ "least.rb": "LEAST = 1" });
    const spec = `RSpec.describe(Shop) { it { require "${outside}/least"; expect(Shop.new.fallback).to be >= LEAST } }`;
    const folder = project({ ...files(DEFAULTS), "spec/shop_spec.rb": spec });
    expect(await fallbackOfOne(folder)).toBe("alive");
    write(outside, { "least.rb": "LEAST = 2" });
    expect(await fallbackOfOne(folder)).toBe("killed");
  });

  it("minds a native extension outside the project", async () => {
    const outside = project();
    const build = async (least) => {
      const code = `#include <ruby.h>\nvoid Init_least(void) { rb_define_global_const("LEAST", INT2FIX(${least})); }`;
      write(outside, { "least.c": code });
      await execa("sh", ["-c", `ruby -rmkmf -e 'create_makefile("least")' && make -B`], { cwd: outside });
    };
    const spec = `RSpec.describe(Shop) { it { require "${outside}/least"; expect(Shop.new.fallback).to be >= LEAST } }`;
    const folder = project({ ...files(DEFAULTS), "spec/shop_spec.rb": spec });
    await build(1);
    expect(await fallbackOfOne(folder)).toBe("alive");
    await build(2);
    expect(await fallbackOfOne(folder)).toBe("killed");
  });

  it("minds a path gem", async () => {
    const outside = project({
      "least.gemspec": 'Gem::Specification.new("least", "1.0") { |it| it.summary = "Least"; it.author = "A" }',
      "lib/least.rb": 'LEAST = File.read(File.join(__dir__, "least.txt")).to_i',
      "lib/least.txt": "1",
    });
    const folder = project({
      ...files(DEFAULTS),
      Gemfile: `gem "rspec"\ngem "least", path: "${outside}"`,
      "spec/shop_spec.rb": 'require "least"\nRSpec.describe(Shop) { it { expect(Shop.new.fallback).to be >= LEAST } }',
    });
    await execa("bundle", ["lock", "--local"], { cwd: folder });
    expect(await fallbackOfOne(folder)).toBe("alive");
    write(outside, { "lib/least.txt": "2" });
    expect(await fallbackOfOne(folder)).toBe("killed");
  });

  it("minds a new file in a folder that is autoloaded", async () => {
    const folder = project({
      ...files(DEFAULTS),
      "spec/support.rb": 'Dir["lib/rules/*.rb"].each { autoload File.basename(_1, ".rb").capitalize, "./#{_1}" }',
      "spec/shop_spec.rb": "RSpec.describe(Shop) { it { expect(Shop.new.fallback).to be >= (Strict.least rescue 1) } }",
    });
    expect(await fallbackOfOne(folder)).toBe("alive");
    write(folder, { "lib/rules/strict.rb": "module Strict\n  def self.least = 2\nend" });
    expect(await fallbackOfOne(folder)).toBe("killed");
  });

  it("minds the environment, and which files there are", async () => {
    const source = 'class Shop\n  def size = ENV.fetch("SIZE").to_i + Dir.children("data").size + 1\nend';
    const spec = "RSpec.describe(Shop) { it { expect(Shop.new.size).to be_between(3, 5) } }";
    const folder = project({ ...files(DEFAULTS), "lib/shop.rb": source, "spec/shop_spec.rb": spec });
    const run = (SIZE) => judged(folder, ["Shop#size"], { env: { SIZE } });
    await run("1");
    const changed = await run("2");
    write(folder, { "data/more.txt": "" });
    const one = ({ mutations }) => mutations.find(({ diff }) => /size \+ 2$/m.test(diff));
    expect([one(changed), one(await run("2"))]).toMatchObject([
      { status: "alive", cached: false },
      { status: "killed", cached: false },
    ]);
  });

  it("resumes a run that ended early", async () => {
    const folder = shop();
    const first = await judged(folder, ["--fail-fast", "-j1"]);
    const done = first.mutations.filter((it) => ran(it) && it.status !== "pending").map(({ id }) => id);
    const { mutations } = await judged(folder);
    expect(mutations.filter(({ cached }) => cached).map(({ id }) => id)).toEqual(done);
  });

  it("costs only time when it is corrupt, or shared by two runs at once", async () => {
    const folder = shop();
    const [cold, twin] = await Promise.all([judged(folder), judged(folder)]);
    expect(verdicts(twin.mutations)).toEqual(verdicts(cold.mutations));
    for (const log of logs(folder)) {
      writeFileSync(log, readFileSync(log, "utf8").replaceAll('"killed"', '"alive"').slice(0, -40));
      appendFileSync(log, Buffer.from([0xff, 0, 10, 123]));
    }
    expect(verdicts((await judged(folder)).mutations)).toEqual(verdicts(cold.mutations));
    rmSync(join(folder, ".changeling/cache"), { recursive: true });
    write(folder, { ".changeling/cache": "not a folder" });
    expect(verdicts((await judged(folder)).mutations)).toEqual(verdicts(cold.mutations));
  });

  it("gives the mutations that would be made anew, whatever has changed", async () => {
    const latin = Buffer.from(
      '# encoding: ISO-8859-1\nclass Shop\n  def name = "caf\xe9" + "s" # changeling:disable regexp\nend',
      "latin1",
    );
    const folder = shop();
    write(folder, { "lib/latin.rb": latin });
    await judged(folder);
    const entries = () => logs(folder).filter((path) => path.endsWith(".json"));
    expect(entries()).toHaveLength(3);
    const made = async (...args) => {
      const { mutations, report } = await judged(folder, ["--dry-run", ...args]);
      return { mutations, notices: report.notices };
    };
    const expectSame = async (...args) => expect(await made(...args)).toEqual(await made("--no-cache", ...args));
    await expectSame();
    await expectSame("--operators", "full", "--skip-operator", "number");
    await expectSame("Shop#bonus");
    write(folder, { "lib/tax.rb": "\n\nclass Shop::Tax\n  def fee = 4\nend" });
    for (const path of entries()) writeFileSync(path, readFileSync(path, "utf8").replace('"line":', '"line":1'));
    await expectSame();
  });

  it("is neither read nor written under --no-cache", async () => {
    const folder = shop();
    await judged(folder, ["--no-cache", "Shop#price"]);
    expect(existsSync(join(folder, ".changeling/cache"))).toBe(false);
    await judged(folder, ["Shop#price"]);
    expect(judgedAnew(await judged(folder, ["--no-cache", "Shop#price"]))).toEqual(["Shop#price"]);
  });
});
