# frozen_string_literal: true

module ChangelingAgent
  # Notes what the project's own code asks about its surroundings, so that the cache can tell when an answer changes.
  module InputHooks
    QUESTIONS = %i[exist? file? directory? size size? zero? empty? stat].freeze
    # `note`, the hook's block, `Watch.pass` and the wrapper.
    OWN_FRAMES = 4

    class << self
      def install
        @root = "#{ChangelingAgent.settings[:root]}/"
        Watch.before(ENV.singleton_class, :[], :fetch, :key?, :has_key?, :include?) { |name| note("env", name) }
        [File, FileTest].each { |owner| Watch.before(owner.singleton_class, *QUESTIONS) { |path| note("look", path) } }
        Watch.before(Dir.singleton_class, :exist?) { |path| note("look", path) }
        Watch.before(Dir.singleton_class, :children, :entries, :each_child, :foreach) { |path| note("list", path) }
        Watch.before(Dir.singleton_class, :glob, :[]) do |*arguments|
          note("list", *searched(arguments))
        end
      end

      private

      def note(kind, *names)
        asker = caller_locations(OWN_FRAMES, 1)&.first&.path
        return unless asker&.start_with?(@root) && !INSTALLED.match?(ChangelingAgent.relative(asker))

        names.each { |name| kind == "env" ? Guard.note(kind, name.to_s) : Guard.reading(name, kind) }
      end

      # The folders that lead up to the first wildcard of each pattern.
      def searched(arguments)
        base = arguments.last.is_a?(Hash) && arguments.last[:base]
        arguments.flatten.grep_v(Hash).grep_v(Integer).map do |pattern|
          folder = pattern.to_s.b[%r{\A(?:[^*?\[\{]*/)?}]
          folder.start_with?("/") ? folder : "#{base || '.'}/".b + folder
        end
      end
    end
  end
end
