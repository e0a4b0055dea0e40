# frozen_string_literal: true

require_relative "framework"
require_relative "order"
require_relative "plan"
require_relative "unworded"
require_relative "visit"

module ChangelingAgent
  # Minitest 5 and 6
  class Integration
    attr_reader :seed, :ids

    def initialize
      # Or else `minitest/autorun` would run the whole suite at the end of a test's own `fork`.
      Minitest.class_variable_set(:@@installed_at_exit, true) # rubocop:disable Style/ClassVars
      Minitest::Assertions.prepend(Unworded)
    end

    def load_tests(arguments, seed)
      options = configure(["--seed", seed.to_s, *XUnit.load_files(arguments)])
      @seed = options[:seed]
      @tests = Order.tests(options)
      labels = XUnit.labels(Minitest::Runnable.runnables)
      @ids = @tests.map { |test_class, name| XUnit.id(labels[test_class], name) }
      @plan = Plan.new(@tests, options)
    end

    def tests = XUnit.describe(ids.zip(@tests).map { |id, test| [id, *test] }) { |test_class| guess(test_class) }

    def warm_up(_files) = nil

    def suite
      yield
      @plan.hook_error
    end

    def run(indices, listener) = @plan.run(indices, listener)

    private

    # What `Minitest.run` does ahead of the tests. Plugins have their say, but no reporter is ever started.
    def configure(arguments)
      Minitest.load_plugins unless arguments.delete("--no-plugins") || ENV["MT_NO_PLUGINS"] || MINITEST_6
      options = parse(arguments)
      Minitest.seed = options[:seed] if Minitest.respond_to?(:seed=)
      srand(options[:seed])
      Minitest.reporter = Minitest::CompositeReporter.new(Minitest::SummaryReporter.new(options[:io], options))
      Minitest.init_plugins(options)
      Minitest.reporter = nil
      Minitest::Reporters.reporters = [] if defined?(Minitest::Reporters.reporters) # Each test would call them.
      options
    end

    def parse(arguments)
      Minitest.process_args(arguments.dup)
    rescue SystemExit, OptionParser::ParseError
      raise Refusal, "Minitest does not take `#{arguments.drop(2).join(' ')}`. Check --integration-argument."
    end

    # `describe Book` around `describe "#add_page"` has the name `Book::#add_page`.
    def guess(test_class) = XUnit.subject_named_by(test_class.name).gsub(/::(?=[#.])/, "").gsub(/::(?=\p{Ll})/, " ")
  end
end
