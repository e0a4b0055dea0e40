# frozen_string_literal: true

module ChangelingAgent
  # Runs chosen tests in any order. They go through their class's own run method, so hooks around a class run as usual.
  class Plan
    RUN_CLASS, RUN_TEST = MINITEST_6 ? %i[run_suite run] : %i[run run_one_method]
    FILTERS = %i[filter include exclude].freeze

    # Prepended to each test class's singleton class, so that it runs only the tests of the current ClassRun.
    module TestSelection
      # `super` is called even if its result is not used, because it seeds `rand` for the class.
      def runnable_methods = super.then { |all| Plan.class_run&.names_for(self) || all }

      define_method(RUN_TEST) do |test_class, name, *rest|
        run = -> { super(test_class, name, *rest) }
        Plan.class_run ? Plan.class_run.test(test_class, name, &run) : run.call
      end
    end

    # Minitest 5.0, which many gemspecs pin, has no method that runs one test. This adds one, and is prepended to
    # Runnable's singleton class.
    module SingleTestRunner
      def run(reporter, _options = {}) = runnable_methods.each { |name| run_one_method(self, name, reporter) }

      def run_one_method(test_class, name, reporter) = reporter.record(test_class.new(name).run)
    end

    # Runs the tests of `parallelize_me!` one by one, so that coverage and time belong to one test.
    module Executor
      def self.<<(work) = Minitest::Runnable.public_send(RUN_TEST, *work)

      def self.size = 1
    end

    class << self
      attr_accessor :class_run
    end

    # The first failure outside any test, as in an `after_all`.
    attr_reader :hook_error

    def initialize(tests, options)
      @tests = tests
      @options = options.except(*FILTERS)
      tests.map(&:first).uniq.each { |test_class| test_class.singleton_class.prepend(TestSelection) }
      Minitest::Runnable.singleton_class.prepend(SingleTestRunner) unless Minitest::Runnable.respond_to?(RUN_TEST)
      Minitest.parallel_executor = Executor if Minitest.respond_to?(:parallel_executor=)
    end

    def run(indices, listener)
      indices.chunk_while { |left, right| @tests[left].first.equal?(@tests[right].first) }.each do |chunk|
        break if listener.stop? || @hook_error

        test_class = @tests[chunk.first].first
        waiting = chunk.to_h { |index| [@tests[index].last, index] }
        class_run = Plan.class_run = ClassRun.new(test_class, waiting, listener)
        test_class.public_send(RUN_CLASS, Minitest::CompositeReporter.new(class_run), @options)
        @hook_error = class_run.finish
      end
    end
  end
end
