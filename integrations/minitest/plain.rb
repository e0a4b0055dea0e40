# frozen_string_literal: true

require_relative "framework"

module ChangelingAgent
  # `rake test`, with a witness: the files load, and `minitest/autorun` runs their tests at exit.
  module Plain
    # It is the last reporter, so a failure is printed by the time that it hears of the end.
    class Reporter < Minitest::AbstractReporter
      PRERECORDS = superclass.method_defined?(:prerecord)

      def initialize(labels)
        super()
        @labels = labels
        @running = {}
      end

      def prerecord(test_class, name) = @running[Thread.current] = XUnit.id(@labels[test_class], name)

      # A hook around a class is recorded with no word ahead. So is every test, before Minitest 5.10.
      def record(result)
        id = @running.delete(Thread.current)
        id ||= XUnit.id(@labels[result.class], result.name) unless PRERECORDS
        passed = result.passed? || result.skipped?
        id ? PlainResults.finished(id, passed) : (@hook_failed ||= !passed)
      end

      # Minitest rescues an Interrupt, and reports as if all were done.
      def report = PlainResults.done(@running.empty? && !@hook_failed)
    end

    # Of Minitest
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

      # `--name` cannot tell two classes of one name apart.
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
