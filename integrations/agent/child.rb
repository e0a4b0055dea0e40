# frozen_string_literal: true

require_relative "base"
require_relative "watch"
require_relative "boot"

module ChangelingAgent
  # Runs first, by way of RUBYOPT, in each Ruby process that a test starts, so that it sees the mutation too.
  module Child
    def self.start(folder)
      return if ChangelingAgent.folder

      ChangelingAgent.start(folder)
      Watch.install
      Probes.note_each_hit
      trial = ChangelingAgent.stored("trial") || {}
      Loader.prepare(probes: trial.fetch(:probes, true), mutated: trial[:mutated], child: true)
      Notes.add("child")
      extend_child
      Guard.arm(trial[:pid]) if trial[:guard]
      note_unseen
    end

    # A main script is not loaded, but read. A file that loaded ahead of us is beyond our reach in the same way.
    def self.note_unseen
      early = $LOADED_FEATURES.select { |path| path.start_with?("#{ChangelingAgent.settings[:root]}/") }
      [$PROGRAM_NAME, *early].each { |path| Guard.reading(path) }
    end

    def self.extend_child
      ChangelingAgent.settings[:extensions].each { |path| require path }
      Hooks.run(:in_child)
    end
  end
end
