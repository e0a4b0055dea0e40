# frozen_string_literal: true

module ChangelingAgent
  # Of RSpec's Differ. The diff of a page or a record can take a second, and the text of most failures goes unread.
  module Undiffed
    # Only if the passing suite makes no diff, as then no test looks at one. `files` are those that it loads.
    def self.install(files)
      return unless RSpec::Support.autoload?(:Differ) && files.none? { |file| file.end_with?("support/differ.rb") }

      RSpec::Support::Differ.prepend(self)
    end

    def diff(*) = Trial.current&.explains? ? super : +""
  end
end
