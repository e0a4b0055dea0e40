# frozen_string_literal: true

module ChangelingAgent
  # Runs chosen examples in any order. They go through RSpec's own `ExampleGroup.run`, so the context hooks run as
  # usual. We replace each group's ordering strategy to choose what runs, and never enter a group with no chosen
  # example.
  class Plan
    # One call of a group's `run`. Each step is an example, or a GroupRun of a child group.
    GroupRun = Struct.new(:group, :steps) do
      def run(reporter)
        children = steps.map { |step| step.is_a?(GroupRun) ? step : ExampleRun.new(step) }
        group.changeling_order = Order.new(group, children)
        group.run(reporter)
      end
    end

    # RSpec runs a group's examples before its child groups. To allow any order, this wraps an example so that RSpec can
    # run it as if it were a child group.
    ExampleRun = Struct.new(:example) do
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

    # Prepended to ExampleGroup's singleton class, so that a plan can set what a group runs, and in which order.
    module Ordering
      attr_accessor :changeling_order

      def ordering_strategy = changeling_order || super
    end

    def initialize(examples)
      Shape.check("rspec-core", [examples.first, :@exception]) unless examples.empty?
      @examples = examples
      @indices = {}.compare_by_identity
      examples.each_with_index { |example, index| @indices[example] = index }
      # RSpec memoizes these lists, so computing them here saves each fork the work.
      RSpec.world.example_groups.each(&:descendant_filtered_examples)
      RSpec::Core::ExampleGroup.singleton_class.prepend(Ordering)
    end

    # Returns nil for an example that is not the suite's, as when a test runs examples of its own.
    def index(example) = @indices[example]

    def run(indices, reporter)
      top = GroupRun.new(nil, [])
      indices.each { |index| add(top, @examples.fetch(index)) }
      top.steps.each { |group_run| group_run.run(reporter) }
    end

    private

    def add(top, example)
      reset(example) if example.execution_result.status
      group_run = example.example_group.parent_groups.reverse.inject(top) do |outer, group|
        last = outer.steps.last
        last.is_a?(GroupRun) && last.group.equal?(group) ? last : GroupRun.new(group, []).tap { outer.steps << _1 }
      end
      group_run.steps << example
    end

    def reset(example)
      example.instance_variable_set(:@exception, nil)
      example.metadata[:execution_result] = RSpec::Core::Example::ExecutionResult.new
    end
  end
end
