# frozen_string_literal: true

require_relative "../agent/wording"

module ChangelingAgent
  # Of Minitest's Assertions. Spares a failure the making of its text, unless the suite tests assertions themselves.
  module Unworded
    def assert(test, message = nil)
      return super if test || !(Proc === message)

      Notes.add("assertionFailed") if Trial.current&.records?
      Unworded.spared? ? super(test, Wording.new(&message)) : super
    end

    def self.spared?
      trial = Trial.current
      trial && !trial.explains? && !trial.records? && ChangelingAgent.knowledge&.fetch(:catchesFailures) == false
    end
  end
end
