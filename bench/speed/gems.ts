// The released gems that the benchmark runs on, and the edits that make each suite green on Ruby 3.4.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { edit } from "./edit.js";

export interface Gem {
  readonly name: string;
  readonly version: string;
  readonly framework: "rspec" | "minitest";
  /** The other gems that its suite loads. No copy has a Gemfile, so every tool sees these same versions. */
  readonly needs: Readonly<Record<string, string>>;
  /** Edits a fresh copy so that its plain command passes with no network. */
  readonly prepare: (folder: string) => void;
}

/** kimera and the cases of test/projects use these too, so they are always installed. */
export const FRAMEWORKS = { minitest: "5.27.0", rspec: "3.13.2" };

const RAILS = "7.2.2.1";
const [BIGDECIMAL, I18N, RDOC] = ["4.1.3", "1.15.2", "6.14.0"];

export const GEMS: readonly Gem[] = [
  {
    name: "money",
    version: "6.13.2",
    framework: "rspec",
    needs: { bigdecimal: BIGDECIMAL, i18n: I18N },
    prepare(folder) {
      // kimera finds no tests while the helper filters on `:focus`.
      edit(join(folder, "spec/spec_helper.rb"), /^.*(coveralls|:focus|everything_filtered).*\n/gim, "");
      // From Ruby 3.1 on, YAML.load refuses to load a Money.
      skipExamples(join(folder, "spec/money_spec.rb"), [261, 269]);
      // From Ruby 3.4 on, a bare `it` in a block is the block's parameter, and no longer the `let(:it)`.
      edit(join(folder, "spec/currency/heuristics_spec.rb"), " it.analyze", " self.it.analyze");
    },
  },
  {
    name: "pundit",
    version: "2.4.0",
    framework: "rspec",
    needs: {
      actionpack: RAILS,
      activemodel: RAILS,
      railties: RAILS,
      i18n: I18N,
      irb: "1.14.3",
      pry: "0.15.2",
      rdoc: RDOC,
    },
    prepare(folder) {
      edit(join(folder, "spec/spec_helper.rb"), 'require "pry"', 'require "ostruct"\n$&');
    },
  },
  {
    // Recent releases of thor leave out its specs.
    name: "thor",
    version: "0.19.1",
    framework: "rspec",
    needs: { rake: "13.4.2", rdoc: RDOC },
    prepare(folder) {
      edit(join(folder, "spec/helper.rb"), /^require "simplecov"[^]*?^end\n|^require "fakeweb".*\n/gm, "");
      // ERB now takes keywords, RSpec tells a hash from keywords, and a .gem file leaves out this empty folder.
      const actions = join(folder, "lib/thor/actions/file_manipulation.rb");
      edit(actions, 'nil, "-", "@output_buffer"', 'trim_mode: "-", eoutvar: "@output_buffer"');
      const shell = join(folder, "spec/shell/basic_spec.rb");
      edit(shell, /, (:(?:add_to_history|limited_to|default) => [^)]*)\)\.and_return/g, ", {$1}).and_return");
      edit(shell, /be_(true|false)\b/g, "be $1");
      mkdirSync(join(folder, "spec/fixtures/doc/components"), { recursive: true });
      writeFileSync(join(folder, "spec/fixtures/doc/components/.empty_directory"), "");
      // The first two need FakeWeb, and the others rely on the keyword arguments or the `=~` of Ruby 2.
      skipExamples(join(folder, "spec/actions/file_manipulation_spec.rb"), [139, 148]);
      skipExamples(join(folder, "spec/command_spec.rb"), [59]);
      skipExamples(join(folder, "spec/invocation_spec.rb"), [18]);
      skipExamples(join(folder, "spec/line_editor_spec.rb"), [14, 36]);
      // This one checks the whitespace of the files that git lists, and the copy is no repository.
      rmSync(join(folder, "spec/quality_spec.rb"));
    },
  },
  {
    name: "addressable",
    version: "2.8.7",
    framework: "rspec",
    needs: { bigdecimal: BIGDECIMAL, public_suffix: "5.1.1", "rspec-its": "2.0.0" },
    prepare(folder) {
      edit(join(folder, "spec/spec_helper.rb"), "require 'bundler/setup'\n", "");
      // This one calls a public website.
      rmSync(join(folder, "spec/addressable/net_http_compat_spec.rb"));
    },
  },
  {
    name: "liquid",
    version: "5.3.0",
    framework: "minitest",
    needs: { base64: "0.3.0", bigdecimal: BIGDECIMAL },
    prepare(folder) {
      // The first needs stackprof, and the second expects the Hash#inspect of Ruby 3.3.
      skipTest(join(folder, "test/integration/context_test.rb"), "test_interrupt_avoids_object_allocations");
      skipTest(join(folder, "test/integration/standard_filter_test.rb"), "test_map_calls_context=");
    },
  },
  {
    name: "mustache",
    version: "1.1.1",
    framework: "minitest",
    needs: {},
    prepare(folder) {
      edit(join(folder, "test/helper.rb"), /^require 'simplecov'[^]*?^end\n/m, "");
      // Some of these tests set the namespace and leave it set, which fails the others in most orders.
      edit(join(folder, "test/autoloading_test.rb"), "def setup\n", "$&    Mustache.view_namespace = Object\n");
    },
  },
];

export const MONEY = GEMS[0]!;

export function plainCommand({ framework }: Gem): string[] {
  if (framework === "rspec") return ["rspec"];
  return ["ruby", "-Ilib", "-Itest", "-e", 'Dir["./test/**/*_test.rb"].sort.each { |file| require file }'];
}

function skipExamples(path: string, lines: readonly number[]): void {
  for (const line of lines) edit(path, new RegExp(`^((?:.*\\n){${line - 1}} *)it `), "$1xit ");
}

function skipTest(path: string, name: string): void {
  edit(path, `def ${name}\n`, "$&    skip\n");
}
