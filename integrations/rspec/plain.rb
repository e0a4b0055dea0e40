# frozen_string_literal: true

require_relative "framework"

module ChangelingAgent
  # `rspec`, with a witness
  module Plain
    class << self
      def start(arguments, seed)
        RSpec.configuration.ordering_manager.instance_variable_set(:@seed, seed) # `--seed` would set the order too.
        runner = RSpec::Core::Runner.new(RSpec::Core::ConfigurationOptions.new([*arguments, "--no-fail-fast"]))
        runner.singleton_class.prepend(Watched)
        runner.run($stderr, $stdout)
        Witness.done(!RSpec.world.non_example_failure)
      end

      def example_finished(notification)
        example = notification.example
        Witness.finished(example.id, example.execution_result.status != :failed) if @examples.key?(example)
      end

      # A test may run examples of its own, which are not the suite's.
      def watch
        @examples = {}.compare_by_identity
        RSpec.world.all_example_groups.each do |group|
          group.filtered_examples.select! { _1.metadata[:mutant] != false && Witness.chosen?(_1.id) }
          group.filtered_examples.each { |example| @examples[example] = true }
        end
        RSpec.configuration.reporter.register_listener(self, :example_finished)
        Witness.ready
      end
    end

    # Of the runner
    module Watched
      def run_specs(groups)
        Plain.watch
        super
      end
    end
  end
end
