# frozen_string_literal: true

module ChangelingAgent
  # A gem such as i18n loads its parts by `autoload` when a test first uses them, so each fork would compile them again.
  # The booted parent loads those that the survey saw, if a try in a fork shows that this has no side effects.
  module Autoloads
    ASK = %i[constants autoload? const_get const_defined? const_set remove_const]
          .to_h { |name| [name, Module.instance_method(name)] }.freeze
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

      # A parent may pause while a constant is being autoloaded. Ruby keeps such a constant for the loading thread alone
      # until its file has ended, and a fork loses it. So this makes it an ordinary constant.
      def settle
        Thread.new { declared }.value.each do |owner, name|
          next if ASK[:autoload?].bind_call(owner, name, false) # It is nil only in the thread that loads it.

          value = [ASK[:const_get].bind_call(owner, name, false)] if ASK[:const_defined?].bind_call(owner, name, false)
          ASK[:remove_const].bind_call(owner, name)
          ASK[:const_set].bind_call(owner, name, *value) if value
        end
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
        by_name = files.group_by { |file| File.basename(file, ".rb") }
        declared.select do |*, feature|
          by_name[File.basename(feature)]&.any? { |file| "/#{file}".end_with?("/#{feature}.rb") }
        end
      end

      # Returns the module, the constant's name and the file of each autoload.
      def declared
        ObjectSpace.each_object(Module).flat_map do |owner|
          ASK[:constants].bind_call(owner, false).filter_map do |name|
            feature = ASK[:autoload?].bind_call(owner, name, false)
            [owner, name, feature.delete_suffix(".rb")] if feature
          end
        end
      end
    end
  end
end
