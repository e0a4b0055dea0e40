# frozen_string_literal: true

module ChangelingAgent
  # One stay in a test class. It is the only reporter, and passes each test's result on to the listener.
  class ClassRun < Minitest::AbstractReporter
    # `waiting` has the index of each test to run, by its name.
    def initialize(test_class, waiting, listener)
      super()
      @test_class = test_class
      @waiting = waiting
      @listener = listener
      @results = @of_hooks = []
    end

    def names_for(test_class) = (@waiting.keys if test_class.equal?(@test_class))

    # The block runs the test. One that is not waiting is under way already, or is some test's own business.
    def test(test_class, name)
      index = test_class.equal?(@test_class) && @waiting.delete(name) or return yield
      return if @listener.stop?

      @listener.started(index)
      @results = []
      yield
      report_on(index, @results)
      @results = @of_hooks
    end

    def record(result) = @results << result

    # Minitest::Benchmark asks for it.
    def io = $stdout

    # Returns the failure of a hook. One that kept tests from running, as a `before_all` can, is theirs instead.
    def finish
      return describe(failures(@of_hooks)) if @waiting.empty?

      @waiting.each_value do |index|
        break if @listener.stop?

        @listener.started(index)
        report_on(index, @of_hooks)
      end
      nil
    end

    private

    def report_on(index, results)
      failed = failures(results)
      @listener.finished(index, failed.empty?) { describe(failed) }
    end

    def failures(results) = results.reject { |result| result.passed? || result.skipped? }

    def describe(failed) = (XUnit.failure_text(failed) if failed.any?)
  end
end
