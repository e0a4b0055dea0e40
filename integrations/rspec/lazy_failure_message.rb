# frozen_string_literal: true

require_relative "../support/lazy_message"

module ChangelingAgent
  # Spares a failure the making of its text.
  module LazyFailureMessage
    # Only if the passing suite makes no diff, as then no expectation fails in it. `files` are those that it loads.
    def self.install(files)
      return unless RSpec::Support.autoload?(:Differ) && files.none? { |file| file.end_with?("support/differ.rb") }

      RSpec::Expectations.singleton_class.prepend(NoDiff) if Shape.present?("RSpec::Expectations.differ")
      RSpec::Mocks::ErrorGenerator.prepend(NoDiff) if Shape.present?("RSpec::Mocks::ErrorGenerator#differ")
      return unless Shape.present?("RSpec::Expectations::ExpectationHelper.handle_failure",
                                   "RSpec::Support.notify_failure")

      RSpec::Expectations::ExpectationHelper.singleton_class.prepend(HelperPatch)
    end

    # Of those who ask for a differ. Loading the real one would bring in `pp`, which the plain suite goes without.
    module NoDiff
      def self.diff(*) = +""

      def differ = Trial.current&.explains? ? super : NoDiff
    end

    # Of ExpectationHelper
    module HelperPatch
      def handle_failure(matcher, message, method)
        return super if message || Trial.current&.explains?

        lazy = LazyMessage.new { matcher.__send__(method) }
        RSpec::Support.notify_failure(RSpec::Expectations::ExpectationNotMetError.new(lazy))
      end
    end
  end
end
