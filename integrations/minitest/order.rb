# frozen_string_literal: true

module ChangelingAgent
  # Lists the tests that `Minitest.run` would run, in its order. We copy its logic, because calling it would also run
  # the hooks that classes put around `run`.
  module Order
    class << self
      # Returns pairs of class and method name. Nothing may have called `rand` since it was seeded.
      def tests(options)
        wanted = pattern(options[:filter] || options[:include])
        unwanted = pattern(options[:exclude])
        classes.flat_map do |test_class|
          test_class.runnable_methods.map { |name| [test_class, name] }
                    .select { |test| (!wanted || matches?(wanted, *test)) && !(unwanted && matches?(unwanted, *test)) }
        end
      end

      def since?(version) = Gem::Version.new(Minitest::VERSION) >= Gem::Version.new(version)

      private

      def classes
        all = Minitest::Runnable.runnables
        all = all.reject { |test_class| test_class.runnable_methods.empty? } if since?("5.10") && !since?("5.16")
        all = all.shuffle if since?("5.3.4")
        parallel, serial = all.partition { (MINITEST_6 ? _1.run_order : _1.test_order) == :parallel }
        serial + parallel
      end

      def pattern(filter) = filter.is_a?(String) && filter =~ %r{/(.*)/} ? Regexp.new(Regexp.last_match(1)) : filter

      def matches?(pattern, test_class, name) = [name, "#{test_class}##{name}"].any?(pattern)
    end
  end
end
