# frozen_string_literal: true

module ChangelingAgent
  # Ruby fills a cache at each call site that runs for the first time, and in a fork each of those writes copies a page.
  # So the parent first runs a few examples of ours, in an RSpec sandbox that has none of the project's hooks.
  module SampleRun
    EXAMPLES = proc do
      let(:number) { 1 }
      before { number }

      context "when nested" do
        it("passes") { expect(number).to eq(1) }
        it("fails") { expect(number.to_s).to eq("2") }
        it("raises") { expect { raise "error" }.not_to raise_error }
      end
    end

    def self.call
      require "rspec/core/sandbox"
      RSpec::Core::Sandbox.sandboxed do |config|
        group = RSpec::Core::ExampleGroup.describe("Changeling's sample", &EXAMPLES)
        Plan.new(group.descendant_filtered_examples).run([0, 1, 2], RSpec::Core::Reporter.new(config))
      end
    rescue StandardError
      nil # An RSpec extension may fail without the project's configuration. The forks are then only slower.
    end
  end
end
