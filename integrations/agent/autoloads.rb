# frozen_string_literal: true

module ChangelingAgent
  # A gem such as i18n loads its parts by `autoload` when a test first uses them, so each fork would compile them again.
  # The booted parent loads those that the survey saw, if a try in a fork shows that this has no side effects.
  module Autoloads
    ASK = %i[constants autoload? const_get].to_h { |name| [name, Module.instance_method(name)] }.freeze
    # Ruby's core requires this by itself, on the first call of String#unicode_normalize.
    OF_THE_CORE = "unicode_normalize/normalize.rb"

    class << self
      # `files` are those that loaded while the tests ran.
      def preload(files)
        require OF_THE_CORE if files.any? { |file| file.end_with?("/#{OF_THE_CORE}") }
        installed = files.grep(INSTALLED) - ChangelingAgent.settings[:sources].values
        return if pending(installed).empty?

        pid = Real.fork or try(installed)
        load_all(installed) if Real.wait2(pid).last.success?
      end

      private

      # A gem may run the project's hooks as it loads, or start a thread, which the forks would not inherit. This runs
      # in a fork, and exits with 0 only if neither happens and no other file loads.
      def try(files)
        threads = Thread.list
        Probes.start
        Observer.listen { |name| Real.exit!(1) unless files.include?(name) }
        load_all(files)
        Real.exit!(0) unless Probes.hit? || Thread.list != threads
      ensure
        Real.exit!(1)
      end

      # Each file that loads can declare further autoloads.
      def load_all(files)
        done = []
        until (found = pending(files).reject { |_, _, feature| done.include?(feature) }).empty?
          found.each { |owner, name| ASK[:const_get].bind_call(owner, name, false) }
          done.concat(found.map(&:last))
        end
      end

      def pending(files)
        ObjectSpace.each_object(Module).flat_map do |owner|
          ASK[:constants].bind_call(owner, false).filter_map do |name|
            feature = ASK[:autoload?].bind_call(owner, name, false)&.delete_suffix(".rb") or next
            [owner, name, feature] if files.any? { |file| "/#{file}".end_with?("/#{feature}.rb") }
          end
        end
      end
    end
  end
end
