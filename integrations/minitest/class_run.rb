# frozen_string_literal: true

module ChangelingAgent
  # One run of a test class, with some of its tests. It is the only reporter, and passes each result to the listener.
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

    # The block runs the test. A test that is not in `@waiting` has started already, or is being run by another test, so
    # it just runs without a report.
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

    # Minitest::Benchmark asks its reporter for this stream.
    def io = $stdout

    # Returns the failure of a hook around the class, if any. A hook such as `before_all` can fail and keep tests from
    # running. Then the failure is reported for each of those tests instead.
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
