# frozen_string_literal: true

module ChangelingAgent
  # Runs chosen tests in any order through their class's own way to run, which sees to the hooks around a class.
  class Plan
    RUN_CLASS, RUN_TEST = MINITEST_6 ? %i[run_suite run] : %i[run run_one_method]
    FILTERS = %i[filter include exclude].freeze

    # Of each test class
    module Steered
      # Minitest's own is called all the same, as it seeds `rand` for the class.
      def runnable_methods = super.then { |all| Plan.visit&.names_for(self) || all }

      define_method(RUN_TEST) do |test_class, name, *rest|
        run = -> { super(test_class, name, *rest) }
        Plan.visit ? Plan.visit.test(test_class, name, &run) : run.call
      end
    end

    # Of Runnable. Minitest 5.0, which many gemspecs pin, has no method that runs one test.
    module OneByOne
      def run(reporter, _options = {}) = runnable_methods.each { |name| run_one_method(self, name, reporter) }

      def run_one_method(test_class, name, reporter) = reporter.record(test_class.new(name).run)
    end

    # Runs the tests of `parallelize_me!` one by one, so that coverage and time belong to one test.
    module Executor
      def self.<<(work) = Minitest::Runnable.public_send(RUN_TEST, *work)

      def self.size = 1
    end

    class << self
      attr_accessor :visit
    end

    # The first failure outside any test, as in an `after_all`.
    attr_reader :hook_error

    def initialize(tests, options)
      @tests = tests
      @options = options.except(*FILTERS)
      tests.map(&:first).uniq.each { |test_class| test_class.singleton_class.prepend(Steered) }
      Minitest::Runnable.singleton_class.prepend(OneByOne) unless Minitest::Runnable.respond_to?(RUN_TEST)
      Minitest.parallel_executor = Executor if Minitest.respond_to?(:parallel_executor=)
    end

    def run(indices, listener)
      indices.chunk_while { |left, right| @tests[left].first.equal?(@tests[right].first) }.each do |chunk|
        break if listener.stop? || @hook_error

        test_class = @tests[chunk.first].first
        visit = Plan.visit = Visit.new(test_class, chunk.to_h { |index| [@tests[index].last, index] }, listener)
        test_class.public_send(RUN_CLASS, Minitest::CompositeReporter.new(visit), @options)
        @hook_error = visit.finish
      end
    end
  end
end
