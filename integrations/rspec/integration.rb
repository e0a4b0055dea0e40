# frozen_string_literal: true

require_relative "framework"
require_relative "plan"
require_relative "listener"
require_relative "sample_run"
require_relative "lazy_failure_message"

module ChangelingAgent
  # The integration for RSpec 3. ../command/integration.rb describes its methods.
  class Integration
    LAZY_PARTS = %r{/lib/(rspec/(?:core|expectations|matchers|mocks|support)(?:/.+)?|diff/lcs.*)\.rb\z}
    INTERNALS = %w[
      Runner#setup Configuration#formatter_loader Configuration#with_suite_hooks World#ordered_example_groups
      World#wants_to_quit= ExampleGroup.ordering_strategy ExampleGroup.run ExampleGroup.run_examples
      ExampleGroup.children ExampleGroup.descendant_filtered_examples Example::ExecutionResult
    ].map { |part| "RSpec::Core::#{part}" }.freeze

    def initialize
      Shape.check("rspec-core", *INTERNALS)
      @config = RSpec.configuration
      @listener = Listener.new(@config)
    end

    def load_tests(arguments, seed)
      @arguments = arguments
      # `seed=` would also make the order random. The order stays the project's choice, and so does a seed that it sets.
      @config.ordering_manager.instance_variable_set(:@seed, seed)
      RSpec::Core::Runner.new(RSpec::Core::ConfigurationOptions.new(arguments)).setup($stderr, $stdout)
      raise Refusal, @listener.error if @listener.error

      @examples = RSpec.world.ordered_example_groups.flat_map { |group| examples_in(group) }
      @plan = Plan.new(@examples)
    end

    def seed = @config.seed

    def ids = @ids ||= @examples.map { |example| ChangelingAgent.text(example.id) }

    def tests = @examples.zip(ids).map { |example, id| describe(example).merge(id:) }

    def plain_command
      order = ["--seed", seed.to_s] if @config.seed_used?
      files = ChangelingAgent.narrowed? ? @config.files_to_run.map { ChangelingAgent.relative(_1) } : []
      { arguments: [Gem.bin_path("rspec-core", "rspec"), "--tag", "~mutant:false", *@arguments, *order], files: }
    end

    def warm_up(files)
      require_each(files.filter_map { |file| file[LAZY_PARTS, 1] })
      LazyFailureMessage.install(files)
      return unless @examples

      SampleRun.call if defined?(RSpec::Expectations)
      announce
    end

    def suite
      announce
      suite_hooks? ? @config.with_suite_hooks { yield unless @listener.error } : yield
      @listener.error
    end

    def run(indices, listener)
      @listener.pass_on(listener, @plan)
      @plan.run(indices, @config.reporter)
      RSpec.world.wants_to_quit = false
    end

    private

    def require_each(parts)
      parts.each do |part|
        require part
      rescue LoadError
        next
      end
    end

    def announce
      @announce ||= [@config.reporter.start(@examples.size), @listener.drop_idle_listeners(@config.reporter)]
    end

    # `with_suite_hooks` takes a quarter of a fork's time even if there are no hooks, so it is skipped then.
    def suite_hooks?
      %i[@before_suite_hooks @after_suite_hooks].any? { |name| @config.instance_variable_get(name) != [] }
    end

    def examples_in(group)
      order = group.ordering_strategy
      order.order(group.filtered_examples).reject { |example| example.metadata[:mutant] == false } +
        order.order(group.children).flat_map { |child| examples_in(child) }
    end

    def describe(example)
      unnamed = example.metadata[:description].to_s.empty?
      description = unnamed ? "#{example.full_description.strip} #{example.description}" : example.full_description
      {
        description: ChangelingAgent.text(description),
        location: ChangelingAgent.text(example.location),
        file: ChangelingAgent.relative(File.expand_path(example.metadata[:rerun_file_path])),
        expressions: Array(example.metadata[:mutant_expression] || groups_of(example)).map { ChangelingAgent.text(_1) }
      }
    end

    # `describe Book` around `describe "#add_page"` is about `Book#add_page`.
    def groups_of(example)
      example.example_group.parent_groups.reverse.map(&:description).inject do |outer, inner|
        inner.start_with?("#", ".", "::") ? outer + inner : "#{outer} #{inner}"
      end
    end
  end
end
