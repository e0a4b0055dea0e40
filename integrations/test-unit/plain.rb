# frozen_string_literal: true

require_relative "framework"

module ChangelingAgent
  # Runs the suite as `rake test` does, with Test::Unit's own runner, and tells PlainResults how each test ends.
  module Plain
    class << self
      def start(arguments, seed)
        options = XUnit.load_files(arguments)
        @labels = XUnit.labels(Test::Unit::TestCase::DESCENDANTS)
        PlainResults.ready
        srand(seed)
        Test::Unit::AutoRunner.run(false, nil, options) do |runner|
          runner.filters << ->(test) { PlainResults.chosen?(id(test)) }
          runner.listeners << self
        end
        PlainResults.done(!@hook_failed)
      end

      def attach_to_mediator(mediator)
        mediator.add_listener(Test::Unit::TestCase::STARTED_OBJECT) { @faults = [] }
        mediator.add_listener(Test::Unit::TestResult::FAULT) { |fault| note(fault) }
        mediator.add_listener(Test::Unit::TestCase::FINISHED_OBJECT) do |test|
          PlainResults.finished(id(test), @faults.empty?)
          @faults = nil
        end
      end

      private

      def id(test) = XUnit.id(@labels[test.class], test.local_name)

      def note(fault)
        return unless FAILURES.any? { |kind| fault.is_a?(kind) }

        @faults ? @faults << fault : @hook_failed = true
      end
    end
  end
end
