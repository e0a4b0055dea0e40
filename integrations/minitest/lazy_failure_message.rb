# frozen_string_literal: true

require_relative "../support/lazy_message"

module ChangelingAgent
  # Of Minitest's Assertions. Spares a failure the making of its text, unless the suite tests assertions themselves.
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
