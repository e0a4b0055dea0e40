# frozen_string_literal: true

module ChangelingRails
  # Tells the cache of what Rails reads where the agent's own hooks do not see it.
  module Inputs
    # A new file in these can change a result, though no fork has read it.
    SEARCHED = %w[app/views config/locales spec/fixtures test/fixtures].freeze

    class << self
      # Bootsnap opens YAML and JSON files in C. The agent hears of Ruby files as they load.
      def watch_bootsnap
        Patches.when_opened("Bootsnap::CompileCache::YAML") do
          ChangelingAgent::Watch.before(Bootsnap::CompileCache::Native.singleton_class, :fetch) do |cache, *rest|
            ChangelingAgent::Guard.reading(rest.grep(String).last) unless cache.match?(%r{-iseq[^/]*\z})
          end
        end
      end

      def note_searched = SEARCHED.each { |folder| ChangelingAgent::Guard.reading(folder, "list") }
    end
  end
end
