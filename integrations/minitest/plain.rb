# frozen_string_literal: true

require_relative "framework"

module ChangelingAgent
  # Runs the suite as `rake test` does: the files load, and `minitest/autorun` runs their tests at exit.
  module Plain
    # Tells PlainResults how each test ends. It is the last reporter, so the others have printed a failure by the time
    # that PlainResults ends the process.
    class Reporter < Minitest::AbstractReporter
      PRERECORDS = superclass.method_defined?(:prerecord)

      def initialize(labels)
        super()
        @labels = labels
        @running = {}
      end

      def prerecord(test_class, name) = @running[Thread.current] = XUnit.id(@labels[test_class], name)

      # A result of a hook around a class comes without a `prerecord` call. Before Minitest 5.10, every result does.
      def record(result)
        id = @running.delete(Thread.current)
        id ||= XUnit.id(@labels[result.class], result.name) unless PRERECORDS
        passed = result.passed? || result.skipped?
        id ? PlainResults.finished(id, passed) : (@hook_failed ||= !passed)
      end

      # Minitest also calls this after it has rescued an Interrupt, so we check that no test is still running.
      def report = PlainResults.done(@running.empty? && !@hook_failed)
    end

    # Prepended to Minitest's singleton class, to add our reporter after those of the plugins.
    module AddReporter
      def init_plugins(options)
        super
        reporter << Plain.reporter
      end
    end

    class << self
      def start(arguments, seed)
        ARGV.replace(["--seed", seed.to_s, *XUnit.load_files(arguments)])
        Minitest.singleton_class.prepend(AddReporter)
        Minitest.autorun
      end

      def reporter
        labels = XUnit.labels(Minitest::Runnable.runnables)
        labels.each { |test_class, label| choose(test_class, label) } if PlainResults.choosing?
        PlainResults.ready
        Reporter.new(labels)
      end

      private

      # Limits a class to its chosen tests. Minitest's `--name` would not tell two classes of one name apart.
      def choose(test_class, label)
        chosen = Module.new do
          define_method(:runnable_methods) do
            super().select { |name| !equal?(test_class) || PlainResults.chosen?(XUnit.id(label, name)) }
          end
        end
        test_class.singleton_class.prepend(chosen)
      end
    end
  end
end
