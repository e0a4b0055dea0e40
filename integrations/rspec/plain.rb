# frozen_string_literal: true

require_relative "framework"

module ChangelingAgent
  # Runs the suite as the `rspec` command does, and tells PlainResults how each example ends.
  module Plain
    INTERNALS = %w[Runner#run_specs World#all_example_groups World#non_example_failure]
                .map { |part| "RSpec::Core::#{part}" }.freeze

    class << self
      def start(arguments, seed)
        Shape.check("rspec-core", *INTERNALS)
        RSpec.configuration.ordering_manager.instance_variable_set(:@seed, seed) # `--seed` would set the order too.
        runner = RSpec::Core::Runner.new(RSpec::Core::ConfigurationOptions.new([*arguments, "--no-fail-fast"]))
        runner.singleton_class.prepend(RunnerPatch)
        runner.run($stderr, $stdout)
        PlainResults.done(!RSpec.world.non_example_failure)
      end

      def example_finished(notification)
        example = notification.example
        PlainResults.finished(example.id, example.execution_result.status != :failed) if @examples.key?(example)
      end

      # Selects the examples, and starts listening. It remembers them, as a test may run examples of its own, which are
      # not the suite's.
      def watch
        @examples = {}.compare_by_identity
        RSpec.world.all_example_groups.each do |group|
          group.filtered_examples.select! { _1.metadata[:mutant] != false && PlainResults.chosen?(_1.id) }
          group.filtered_examples.each { |example| @examples[example] = true }
        end
        RSpec.configuration.reporter.register_listener(self, :example_finished)
        PlainResults.ready
      end
    end

    # Prepended to RSpec's runner, to call `watch` after the spec files have loaded and before any example runs.
    module RunnerPatch
      def run_specs(groups)
        Plain.watch
        super
      end
    end
  end
end
