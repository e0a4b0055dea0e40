# frozen_string_literal: true

require_relative "framework"
require_relative "plan"

module ChangelingAgent
  # The integration for Test::Unit 3. ../command/integration.rb describes its methods.
  class Integration
    attr_reader :seed, :ids

    def load_tests(arguments, seed)
      @options = XUnit.load_files(arguments)
      srand(@seed = seed) # Test::Unit has no seed of its own, and `--order random` uses `rand`.
      @paths = paths_in(collect(@options))
      labels = XUnit.labels(Test::Unit::TestCase::DESCENDANTS)
      @ids = @paths.map { |*, test| XUnit.id(labels[test.class], test.local_name) }
      @plan = Plan.new(@paths)
    end

    def tests
      all = ids.zip(@paths).map { |id, (*, test)| [id, test.class, test.method_name] }
      XUnit.describe(all) { |test_class| XUnit.subject_named_by(test_class.name).gsub(/::(?=[#.])/, "") }
    end

    def plain_command = XUnit.plain_command("test/unit", @options)

    def warm_up(_files) = nil

    def suite(&) = @plan.around(&)

    def run(indices, listener) = @plan.run(indices, listener)

    private

    # Returns the suite that Test::Unit's own runner would run, given test-unit.yml and the options.
    def collect(options)
      Test::Unit::AutoRunner.need_auto_run = false
      runner = Test::Unit::AutoRunner.new(false)
      Shape.check("test-unit", [runner, :@collector], [Test::Unit::TestSuite.new, :@tests])
      runner.prepare
      runner.process_args(options.dup)
      runner.instance_variable_get(:@collector).call(runner)
    rescue SystemExit
      raise Refusal, "Test::Unit does not take `#{options.join(' ')}`. Check --integration-argument."
    end

    # Returns an array for each test: the suites that contain it, outermost first, and then the test.
    def paths_in(suite)
      suite.tests.flat_map do |member|
        member.is_a?(Test::Unit::TestSuite) ? paths_in(member).map { |path| [member, *path] } : [[member]]
      end
    end
  end
end
