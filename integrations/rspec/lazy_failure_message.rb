# frozen_string_literal: true

require_relative "../support/lazy_message"

module ChangelingAgent
  # Saves time when an expectation fails: RSpec makes no diff, and builds the message only if it is read.
  module LazyFailureMessage
    # A passing test may catch a failed expectation and check its text. Such a suite loads RSpec's differ, so we install
    # the patches only if the differ is not loaded and is not among `files`, which the tests loaded.
    def self.install(files)
      return unless RSpec::Support.autoload?(:Differ) && files.none? { |file| file.end_with?("support/differ.rb") }

      RSpec::Expectations.singleton_class.prepend(NoDiff) if Shape.present?("RSpec::Expectations.differ")
      RSpec::Mocks::ErrorGenerator.prepend(NoDiff) if Shape.present?("RSpec::Mocks::ErrorGenerator#differ")
      return unless Shape.present?("RSpec::Expectations::ExpectationHelper.handle_failure",
                                   "RSpec::Support.notify_failure")

      RSpec::Expectations::ExpectationHelper.singleton_class.prepend(HelperPatch)
    end

    # Prepended to the two places where RSpec asks for a differ, and also used as that differ. Loading the real one
    # would load `pp`, which the plain suite runs without.
    module NoDiff
      def self.diff(*) = +""

      def differ = Trial.current&.explains? ? super : NoDiff
    end

    # Prepended to ExpectationHelper's singleton class, to raise a failure with a LazyMessage.
    module HelperPatch
      def handle_failure(matcher, message, method)
        return super if message || Trial.current&.explains?

        lazy = LazyMessage.new { matcher.__send__(method) }
        RSpec::Support.notify_failure(RSpec::Expectations::ExpectationNotMetError.new(lazy))
      end
    end
  end
end
