import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installRailsBundle, useRailsBundle } from "../../scripts/rails-bundle.js";
import { packaged } from "../../src/support/package.js";

export interface Project {
  readonly name: string;
  /** Makes a fresh copy in which the plain command passes. */
  readonly make: (folder: string) => void;
  readonly expressions: readonly string[];
  readonly plain: readonly string[];
  /** The least ratio to the plain loop that we aim for. */
  readonly target: number;
}

export const DOWNLOADS = packaged("tmp/bench");

function unpack(name: string, version: string, folder: string): void {
  const unpacked = join(DOWNLOADS, `${name}-${version}`);
  mkdirSync(DOWNLOADS, { recursive: true });
  if (!existsSync(unpacked)) {
    execFileSync("gem", ["fetch", name, "--version", version], { cwd: DOWNLOADS });
    execFileSync("gem", ["unpack", `${name}-${version}.gem`], { cwd: DOWNLOADS });
  }
  cpSync(unpacked, folder, { recursive: true });
}

export function edit(path: string, change: (text: string) => string): void {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

export function bundle(folder: string, gems: Record<string, string>): void {
  const lines = Object.entries(gems).map(([name, version]) => `gem "${name}", "${version}"\n`);
  writeFileSync(join(folder, "Gemfile"), `source Gem.sources.to_a.first\n${lines.join("")}`);
  execFileSync("sh", ["-c", "bundle check || bundle install"], { cwd: folder });
}

export const PROJECTS: readonly Project[] = [
  {
    name: "money",
    make(folder) {
      unpack("money", "6.13.2", folder);
      rmSync(join(folder, "Gemfile"));
      execFileSync("gem", ["install", "--conservative", "--no-document", "i18n", "--version", "1.15.2"]);
      edit(join(folder, "spec/spec_helper.rb"), (text) => text.replace(/^.*coveralls.*\n/gim, ""));
      // These two fail on Ruby 3.1, whose YAML.load is safe.
      const red = /it (["'](uses BigDecimal when rounding|is a BigDecimal when using infinite_precision))/g;
      edit(join(folder, "spec/money_spec.rb"), (text) => text.replace(red, "xit $1"));
    },
    expressions: [],
    plain: ["rspec"],
    target: 15,
  },
  {
    name: "addressable",
    make(folder) {
      unpack("addressable", "2.8.7", folder);
      rmSync(join(folder, "spec/addressable/net_http_compat_spec.rb")); // It calls a public website.
      bundle(folder, { public_suffix: "5.1.1", rspec: "3.13.2", "rspec-its": "2.0.0" });
    },
    expressions: ["lib/addressable/template.rb"],
    plain: ["bundle", "exec", "rspec"],
    target: 15,
  },
  {
    name: "rails",
    make(folder) {
      cpSync(packaged("test/projects/rails"), folder, { recursive: true });
      installRailsBundle();
      useRailsBundle(folder);
    },
    expressions:
      "Author# Book# Book. User# Loan# Loan. Sluggable# Sluggable. Checkout# LoanMailer# BooksController# LoansController#".split(
        " ",
      ),
    plain: ["bundle", "exec", "rspec"],
    target: 30,
  },
];
