# frozen_string_literal: true

require_relative "../agent/wording"

module ChangelingAgent
  # Spares a failure the making of its text.
  module Unworded
    # Only if the passing suite makes no diff, as then no expectation fails in it. `files` are those that it loads.
    def self.install(files)
      return unless RSpec::Support.autoload?(:Differ) && files.none? { |file| file.end_with?("support/differ.rb") }

      RSpec::Expectations.singleton_class.prepend(NoDiff) if defined?(RSpec::Expectations)
      RSpec::Mocks::ErrorGenerator.prepend(NoDiff) if defined?(RSpec::Mocks::ErrorGenerator)
      return unless defined?(RSpec::Expectations::ExpectationHelper) && RSpec::Support.respond_to?(:notify_failure)

      RSpec::Expectations::ExpectationHelper.singleton_class.prepend(LateMessage)
    end

    # Of those who ask for a differ. Loading the real one would bring in `pp`, which the plain suite goes without.
    module NoDiff
      def self.diff(*) = +""

      def differ = Trial.current&.explains? ? super : NoDiff
    end

    # Of ExpectationHelper
    module LateMessage
      def handle_failure(matcher, message, method)
        return super if message || Trial.current&.explains?

        wording = Wording.new { matcher.__send__(method) }
        RSpec::Support.notify_failure(RSpec::Expectations::ExpectationNotMetError.new(wording))
      end
    end
  end
end
