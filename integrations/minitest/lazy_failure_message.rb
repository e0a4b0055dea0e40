# frozen_string_literal: true

require_relative "../support/lazy_message"

module ChangelingAgent
  # Prepended to Minitest::Assertions, so that a failure's message is built only if it is read. A suite whose passing
  # tests catch failed assertions, as when it tests its own assertions, gets the usual messages.
  module LazyFailureMessage
    def assert(test, message = nil)
      return super if test || !(Proc === message)

      Notes.add("assertionFailed") if Trial.current&.records?
      LazyFailureMessage.defer? ? super(test, LazyMessage.new(&message)) : super
    end

    def self.defer?
      trial = Trial.current
      trial && !trial.explains? && !trial.records? && ChangelingAgent.knowledge&.fetch(:catchesFailures) == false
    end
  end
end
