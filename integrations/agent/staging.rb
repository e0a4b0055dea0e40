# frozen_string_literal: true

module ChangelingAgent
  # Says which files the agent writes into its view for a boot or a fork. Each method returns the content for each path.
  module Staging
    # To pause a parent just before a file loads, the agent replaces the file's text with this. `pause` returns only in
    # a fork, and by then the mutated text is in the file, so `load` runs that.
    PAUSE = "::ChangelingAgent::Parent.current.pause; ::Kernel.load(__FILE__)\n"

    class << self
      def for_trial(request)
        files = probed_if(request[:probes] && request[:record])
        files.store(*request[:mutated].values_at(:path, :source)) if request[:mutated]
        files
      end

      def for_boot(from)
        return probed_if(ChangelingAgent.settings[:probed]) unless from.is_a?(Hash)

        probed_if(from[:swaps]).merge(from[:before] => PAUSE)
      end

      # A boot that has waited for a save goes on with the saved files.
      def after_save = ChangelingAgent.stored("../saved").merge(for_boot("boot"))

      private

      def probed_if(wanted) = wanted ? ChangelingAgent.stored("../probed") : {}
    end
  end
end
