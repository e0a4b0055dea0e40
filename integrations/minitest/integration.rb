# frozen_string_literal: true

require_relative "framework"
require_relative "order"
require_relative "plan"
require_relative "lazy_failure_message"
require_relative "class_run"

module ChangelingAgent
  # The integration for Minitest 5 and 6. ../command/integration.rb describes its methods.
  class Integration
    INTERNALS = ["Minitest.process_args", "Minitest.reporter=", "Minitest::CompositeReporter",
                 "Minitest::SummaryReporter", "Minitest::Runnable.run", [Minitest, :@@installed_at_exit]].freeze

    attr_reader :seed, :ids

    def initialize
      Shape.check("minitest", *INTERNALS, *internals_of_version)
      # This keeps `minitest/autorun` from adding its `at_exit` hook, which would run the whole suite at the end of a
      # test's own `fork`.
      Minitest.class_variable_set(:@@installed_at_exit, true) # rubocop:disable Style/ClassVars
      Minitest::Assertions.prepend(LazyFailureMessage) if Shape.present?("Minitest::Assertions#assert")
    end

    def load_tests(arguments, seed)
      @options = ["--seed", seed.to_s, *XUnit.load_files(arguments)]
      options = configure(@options.dup)
      @seed = options[:seed]
      @tests = Order.tests(options)
      labels = XUnit.labels(Minitest::Runnable.runnables)
      @ids = @tests.map { |test_class, name| XUnit.id(labels[test_class], name) }
      @plan = Plan.new(@tests, options)
    end

    def tests = XUnit.describe(ids.zip(@tests).map { |id, test| [id, *test] }) { |test_class| guess(test_class) }

    def plain_command = XUnit.plain_command("minitest/autorun", @options)

    def warm_up(_files) = nil

    def suite
      yield
      @plan.hook_error
    end

    def run(indices, listener) = @plan.run(indices, listener)

    private

    # The first releases of Minitest 5 have no `run_one_method`, so Plan supplies one.
    def internals_of_version
      return %w[Minitest::Runnable.run_suite Minitest::Test.run_order] if Order.since?("6.a")

      ["Minitest.load_plugins", "Minitest::Test.test_order",
       *("Minitest::Runnable.run_one_method" if Order.since?("5.3"))]
    end

    # Does what `Minitest.run` does before the tests. Plugins are initialized, but no reporter is ever started.
    def configure(arguments)
      Minitest.load_plugins unless arguments.delete("--no-plugins") || ENV["MT_NO_PLUGINS"] || MINITEST_6
      options = parse(arguments)
      Minitest.seed = options[:seed] if Minitest.respond_to?(:seed=)
      srand(options[:seed])
      Minitest.reporter = Minitest::CompositeReporter.new(Minitest::SummaryReporter.new(options[:io], options))
      Minitest.init_plugins(options)
      Minitest.reporter = nil
      # The minitest-reporters gem would call its reporters around each test.
      Minitest::Reporters.reporters = [] if defined?(Minitest::Reporters.reporters)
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
