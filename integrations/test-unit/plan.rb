# frozen_string_literal: true

module ChangelingAgent
  # Runs chosen tests in any order. They run inside copies of their own suites, which call `startup` and `shutdown`.
  class Plan
    # The suite that we give to the mediator, which just calls our block. The arguments of `run` differ between versions
    # of Test::Unit, so we only pass them on.
    class RootSuite < Test::Unit::TestSuite
      attr_writer :body

      def run(context, **options) = @body.call(context, options)
    end

    def initialize(paths)
      @paths = paths
    end

    # Calls the block between the `at_start` and `at_exit` hooks, and returns the first failure outside any test.
    def around
      root = RootSuite.new
      root.body = lambda do |context, options|
        @context = context
        @options = options
        yield
      end
      mediator = Test::Unit::UI::TestRunnerMediator.new(root)
      mediator.add_listener(Test::Unit::TestResult::FAULT) { |fault| note(fault) }
      mediator.run
      @hook_error && describe([@hook_error])
    end

    def run(indices, listener)
      @listener = listener
      @suites = []
      @indices = {}.compare_by_identity
      copy(Test::Unit::TestSuite.new, indices, 0).run(@context, **@options) { |event, test| on_event(event, test) }
    end

    private

    def copy(suite, indices, depth)
      chunks = indices.chunk_while { |left, right| @paths[left][depth].equal?(@paths[right][depth]) }
      members = chunks.map do |chunk|
        member = @paths[chunk.first][depth]
        member.is_a?(Test::Unit::TestSuite) ? copy(member, chunk, depth + 1) : fresh(member, chunk.first)
      end
      @suites << suite.clone.tap { |clone| clone.instance_variable_set(:@tests, members) }
      @suites.last
    end

    # Each run gets a clone, so a test that is run again does not find its instance variables set.
    def fresh(test, index) = test.clone.tap { |clone| @indices[clone] = index }

    def on_event(event, test)
      index = @indices[test] or return
      if event == Test::Unit::TestCase::STARTED_OBJECT
        @faults = []
        @listener.started(index)
      elsif event == Test::Unit::TestCase::FINISHED_OBJECT
        @listener.finished(index, @faults.empty?) { describe(@faults) }
        @faults = nil
        stop if @listener.stop?
      end
    end

    def note(fault)
      return unless FAILURES.any? { |kind| fault.is_a?(kind) }
      return @faults << fault if @faults

      @hook_error ||= fault
      stop
    end

    # Drops the remaining tests. The suites that have begun still run their `shutdown`.
    def stop = @suites.each { |suite| suite.tests.clear }

    def describe(faults) = XUnit.failure_text(faults.map(&:long_display))
  end
end
