# frozen_string_literal: true

require_relative "framework"
require_relative "plan"

module ChangelingAgent
  # The integration for Cucumber. ../command/integration.rb describes its methods.
  class Integration
    attr_reader :seed, :ids

    def load_tests(arguments, seed)
      @arguments = arguments
      @runtime = Features.runtime(arguments, seed)
      @config = @runtime.configuration
      @seed = @config.seed
      @plan = Plan.new(@runtime)
      @ids = @plan.scenarios.map { |scenario| Features.id(scenario) }
    end

    def tests
      @plan.scenarios.zip(ids).map do |scenario, id|
        file = ChangelingAgent.relative(File.expand_path(scenario.location.file))
        { id:, description: ChangelingAgent.text(scenario.name), location: "./#{id}", file:, expressions: [] }
      end
    end

    def plain_command
      order = ["--order", "random:#{seed}"] if @config.randomize?
      files = ChangelingAgent.narrowed? ? tests.map { |test| test[:file] }.uniq : []
      { arguments: [Gem.bin_path("cucumber", "cucumber"), *@arguments, *order], files: }
    end

    def warm_up(_files) = nil

    def suite
      failure = global_hooks(:before_all)
      return failure if failure

      @config.notify(:test_run_started, @plan.scenarios)
      yield
      global_hooks(:after_all)
    end

    def run(indices, listener)
      indices.each do |index|
        break if listener.stop?

        listener.started(index)
        result = @plan.run(index)
        listener.finished(index, Features.passed?(result, @config)) { failure(result) }
      end
    end

    private

    # Returns the text of a failure. Older versions of Cucumber raise it, and newer ones return false.
    def global_hooks(moment)
      passed = @runtime.support_code.fire_hook(moment) != false
      "A hook that runs #{moment.to_s.tr('_', ' ')} scenarios failed." unless passed
    rescue StandardError => e
      Boot.describe(e)
    end

    def failure(result) = Boot.describe(result.failed? ? result.exception : result)
  end
end
