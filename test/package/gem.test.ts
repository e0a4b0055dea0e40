// The gems as users get them.
import { execaSync } from "execa";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { localPlatform } from "../../scripts/conda.js";
import { installGem, run, withoutPrograms } from "../../scripts/install-package.js";
import { ALL_TESTS } from "../../scripts/matrix.js";
import { VERSION } from "../../src/support/package.js";
import { copyOf, project } from "../support/command.js";
import { checkoutWithPackages, expectRunOnBook } from "./checkout.js";

const RUBY = execaSync("ruby", ["-rrbconfig", "-e", "print RbConfig.ruby"]).stdout;
const GEMFILE = `source Gem.sources.first.uri.to_s\ngem "rspec", "~> 3.12"\ngem "changeling-rb", "${VERSION}"\n`;

/** Builds a gem and installs it into a folder of its own. `env` makes Ruby and the shell find it. */
async function install(platform) {
  const checkout = checkoutWithPackages();
  await run(checkout, process.execPath, ["scripts/build-gems.js", platform]);
  const [file, home] = [join(checkout, "pkg", readdirSync(join(checkout, "pkg"))[0]), project()];
  return { file, home, ...(await installGem(file, home)) };
}

const without = (names, env) => withoutPrograms(names, env, project());

/** A folder with a `node` that gives this version, and otherwise runs this line of shell. */
function fakeNode(version, line = "") {
  const folder = project({ node: `#!/bin/sh\nif [ "$1" = --version ]; then echo v${version}; exit; fi\n${line}\n` });
  chmodSync(join(folder, "node"), 0o755);
  return folder;
}

async function bundledBook(env) {
  const book = copyOf("book", { Gemfile: GEMFILE });
  await run(book, "bundle", ["install", "--local"], { env });
  return book;
}

describe("the plain gem", () => {
  let gem;
  beforeAll(async () => (gem = await install("ruby")));
  const launch = (cwd, args, { env, ...options } = {}) =>
    run(cwd, RUBY, [gem.command, ...args], { env: { ...gem.env, ...env }, reject: false, ...options });

  it("runs the tests with its own Ruby, and adds nothing to their environment", async () => {
    const book = copyOf("book", {
      ".rspec": "--require spec_helper --require check",
      "spec/check.rb": 'abort if ENV["CHANGELING_RUBY"]',
    });
    await expectRunOnBook(book, [RUBY, gem.command], without(["ruby"], gem.env));
  });

  it("asks for MFA, and has the changelog", async () => {
    const { stdout } = await run(gem.home, "gem", ["specification", gem.file, "metadata"]);
    expect(stdout).toContain("rubygems_mfa_required: 'true'");
    expect(existsSync(join(gem.home, `gems/changeling-rb-${VERSION}/package/CHANGELOG.md`))).toBe(true);
  });

  it("hands over its process, its input and its exit code", async () => {
    const PATH = fakeNode("22.0.0", 'read line; echo "$$ $line $2"; exit 7');
    const running = launch(project(), ["a b;$c"], { env: { PATH }, input: "typed\n" });
    expect(await running).toMatchObject({ stdout: `${running.pid} typed a b;$c`, exitCode: 7 });
  });

  it.each([
    ["is missing", () => project(), "there is no working node on PATH"],
    ["is too old", () => fakeNode("20.9.0"), "the node on PATH is 20.9.0"],
  ])("says what to do if Node %s", async (_, folder, cause) => {
    const { stderr, exitCode } = await launch(project(), [], { env: { PATH: folder() } });
    const [first, second, third] = stderr.split("\n");
    expect(first).toBe(`Changeling needs Node 20.19 or later, and ${cause}.`);
    expect(second).toBe("Install such a Node, or the platform gem, which carries its own.");
    expect([existsSync(third.replace("See ", "")), exitCode]).toEqual([true, 2]);
  });

  it("lets a plugin import the library", async () => {
    const root = project({
      "lib/a.rb": "class A\n  permit :x\nend\n",
      "plugin.mjs":
        'import { parseCode } from "changeling-rb";\nexport default { macros: [parseCode("permit").method] };',
    });
    const { stdout, stderr } = await launch(root, ["subjects", "--plugin", "plugin.mjs"]);
    expect(stdout, stderr).toContain("A@permit");
  });

  describe("in a Gemfile", () => {
    let book;
    beforeAll(async () => (book = await bundledBook(gem.env)));
    const lock = () => readFileSync(join(book, "Gemfile.lock"), "utf8");

    it("runs under bundle exec, brings no other gem, and leaves the bundle alone", async () => {
      const before = lock();
      expect(before).toMatch(/^ {4}changeling-rb \(.*\)\n {4}\S/m);
      await expectRunOnBook(book, ["bundle", "exec", "changeling"], gem.env);
      expect(lock()).toBe(before);
    });

    it("gives Bundler.require nothing to load", async () => {
      const code =
        'Bundler.require; p [$LOAD_PATH.grep(/changeling-rb/).size, $".grep(/changeling-rb/), defined?(Changeling)]';
      const { stdout } = await run(book, RUBY, ["-rbundler", "-e", code], { env: gem.env });
      // Bundler 4 may first say that it resolves the dependencies.
      expect(stdout.split("\n").at(-1)).toBe("[1, [], nil]");
    });
  });

  describe("the rake task", () => {
    const Rakefile = `require "changeling/rake_task"
      Changeling::RakeTask.new
      desc "One method"
      Changeling::RakeTask.new(:one, [:method]) do |task, arguments|
        task.patterns = ["Book##{arguments[:method]}"]
        task.options = [["--jobs", 1], "--dry-run"]
      end
      Changeling::RakeTask.new(:quiet) { |task| task.fail_on_error = task.verbose = false }
      task(:after) { puts "went on" }`;
    const rake = (args, node) => {
      const env = { ...gem.env, PATH: [node, gem.env.PATH].filter(Boolean).join(delimiter) };
      return run(copyOf("book", { Rakefile }), RUBY, ["-S", "rake", ...args], { env, reject: false });
    };

    it("is listed with our description or the user's", async () => {
      const { stdout } = await rake(["--tasks"]);
      expect(stdout).toMatch(
        /^rake changeling +# Run mutation tests with Changeling\nrake one\[method\] +# One method$/m,
      );
    });

    it("runs the command with its options, expressions and arguments", async () => {
      const { stdout, stderr, exitCode } = await rake(["one[add_page]", "after"]);
      expect(stderr).toMatch(/^changeling --jobs 1 --dry-run Book\\#add_page$/m);
      expect(stdout).toMatch(/Book#add_page[^]*\nwent on$/);
      expect(exitCode).toBe(0);
    });

    it("stops with the command's exit code, unless told not to", async () => {
      const node = fakeNode("22.0.0", "exit 3");
      expect(await rake(["changeling", "after"], node)).toMatchObject({ exitCode: 3, stdout: "" });
      expect(await rake(["quiet", "after"], node)).toMatchObject({ exitCode: 0, stdout: "went on", stderr: "" });
    });

    it("passes a signal on, and waits for the command", async () => {
      const node = fakeNode("22.0.0", 'trap "echo stopped; exit" TERM; echo ready; while :; do sleep 0.1; done');
      const running = rake(["changeling"], node);
      await once(running.stdout, "data");
      running.kill("SIGTERM");
      expect(await running).toMatchObject({ stdout: "ready\nstopped", exitCode: 143 });
    });
  });
});

// This downloads Node from conda-forge.
const canBuild = process.env.CI === "true" || !execaSync("micromamba", ["--version"], { reject: false }).failed;
describe.runIf(ALL_TESTS && canBuild && localPlatform() === "x86_64-linux-gnu")("a platform gem", () => {
  let gem, env;
  beforeAll(async () => {
    gem = await install("x86_64-linux-gnu");
    env = without(["node", "nodejs"], gem.env);
  }, 900_000);
  const carried = (path) => join(gem.home, "gems", readdirSync(join(gem.home, "gems"))[0], "node", path);

  it("names glibc in its platform, and has Node's licence", () => {
    expect(basename(gem.file)).toBe(`changeling-rb-${VERSION}-x86_64-linux-gnu.gem`);
    expect(readFileSync(carried("LICENSES.txt"), "utf8")).toContain("Copyright Node.js contributors");
  });

  it("runs with no node on PATH", () => expectRunOnBook(copyOf("book"), ["changeling"], env));

  it("does so from a Gemfile", async () => {
    await expectRunOnBook(await bundledBook(env), ["bundle", "exec", "changeling"], env);
  });

  it("takes the node on PATH where its own does not start", async () => {
    chmodSync(carried("bin/node"), 0o644);
    expect((await run(project(), "changeling", ["--version"], { env: gem.env })).stdout).toBe(VERSION);
    const { stderr } = await run(project(), "changeling", ["--version"], { env, reject: false });
    expect(stderr).toContain("The Node in this gem does not start on this system. Install Node 20.19 or later.");
  });
});
