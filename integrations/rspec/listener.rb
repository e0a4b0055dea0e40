# frozen_string_literal: true

module ChangelingAgent
  # Listens to RSpec's reporter, beside the project's own formatters, and passes each result on to the Recorder.
  class Listener
    IDLE = %w[RSpec::Core::Formatters::ProgressFormatter RSpec::Core::Profiler].freeze

    # Older versions of RSpec do not report an error outside the examples through this method.
    REPORTS_OUTSIDE_ERRORS = Gem::Version.new(RSpec::Core::Version::STRING) >= Gem::Version.new("3.6")
    INTERNALS = %w[RSpec::Core::Reporter#notify_non_example_exception RSpec::Core::World#non_example_failure=].freeze

    def initialize(config)
      Shape.check("rspec-core", *INTERNALS) if REPORTS_OUTSIDE_ERRORS
      listener = self
      loader = config.formatter_loader
      loader.reporter.register_listener(self, :example_started, :example_finished)
      loader.reporter.define_singleton_method(:notify_non_example_exception) do |error, context|
        RSpec.world.non_example_failure = true
        listener.outside_examples(error, context)
      end
    end

    def pass_on(recorder, plan)
      @recorder = recorder
      @plan = plan
    end

    # Returns the first error outside any example: while loading, or in a suite or `after(:context)` hook.
    def error = @error && "#{@error.last}\n#{Boot.describe(@error.first)}"

    def outside_examples(error, context)
      @error = [error, context] if @error.nil?
    end

    # Nobody reads a fork's dots or its profile, and making them costs time in each example.
    def drop_idle_listeners(reporter)
      reporter.instance_variable_get(:@listeners)&.each_value do |listeners|
        listeners.to_a.each { |listener| listeners.delete(listener) if IDLE.include?(listener.class.name) }
      end
    end

    def example_started(notification)
      index = @plan.index(notification.example)
      @recorder.started(index) if index
    end

    def example_finished(notification)
      example = notification.example
      index = @plan.index(example) or return
      @recorder.finished(index, example.execution_result.status != :failed) { failure(example) }
      RSpec.world.wants_to_quit = @recorder.stop?
    end

    private

    def failure(example)
      notification = RSpec::Core::Notifications::ExampleNotification.for(example)
      backtrace = notification.formatted_backtrace.grep_v(/#{Regexp.escape(File.dirname(__dir__))}/)
      [example.full_description, *notification.message_lines, *backtrace.first(10).map { "# #{_1}" }].join("\n")
    end
  end
end
