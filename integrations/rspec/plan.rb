# frozen_string_literal: true

module ChangelingAgent
  # Runs chosen examples in any order through RSpec's own `ExampleGroup.run`, which sees to the context hooks. It does
  # so by standing in for the ordering of groups, and so never walks a group that has none of them.
  class Plan
    # One stay in a group. Each step is an example or a visit to a child group.
    Visit = Struct.new(:group, :steps) do
      def run(reporter)
        group.changeling_order = Order.new(group, steps.map { |step| step.is_a?(Visit) ? step : Single.new(step) })
        group.run(reporter)
      end
    end

    # RSpec runs a group's examples ahead of its children. Here each poses as a child, so that it can go anywhere.
    Single = Struct.new(:example) do
      def run(reporter)
        group = example.example_group
        outer = group.changeling_order
        group.changeling_order = Order.new(group, [], [example])
        group.run_examples(reporter)
      ensure
        group.changeling_order = outer
      end
    end

    Order = Struct.new(:group, :children, :examples) do
      def order(list) = list.equal?(group.children) ? children : examples || []
    end

    # Of ExampleGroup
    module Ordering
      attr_accessor :changeling_order

      def ordering_strategy = changeling_order || super
    end

    def initialize(examples)
      @examples = examples
      @indices = {}.compare_by_identity
      examples.each_with_index { |example, index| @indices[example] = index }
      RSpec.world.example_groups.each(&:descendant_filtered_examples) # RSpec remembers these; do it once for all forks.
      RSpec::Core::ExampleGroup.singleton_class.prepend(Ordering)
    end

    # Nil for an example that is not the suite's, as when a test runs examples of its own.
    def index(example) = @indices[example]

    def run(indices, reporter)
      top = Visit.new(nil, [])
      indices.each { |index| add(top, @examples.fetch(index)) }
      top.steps.each { |visit| visit.run(reporter) }
    end

    private

    def add(top, example)
      reset(example) if example.execution_result.status
      visit = example.example_group.parent_groups.reverse.inject(top) do |outer, group|
        last = outer.steps.last
        last.is_a?(Visit) && last.group.equal?(group) ? last : Visit.new(group, []).tap { outer.steps << _1 }
      end
      visit.steps << example
    end

    def reset(example)
      example.instance_variable_set(:@exception, nil)
      example.metadata[:execution_result] = RSpec::Core::Example::ExecutionResult.new
    end
  end
end
