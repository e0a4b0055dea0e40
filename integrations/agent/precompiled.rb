# frozen_string_literal: true

module ChangelingAgent
  # Compiling is about half of the time that a file takes to load. So a paused parent compiles the files that are left
  # of the boot, and a fork gets that code through Ruby's `load_iseq` hook unless the file has changed. Nothing runs
  # early, and the hook is gone before any test runs.
  module Precompiled
    ISEQ = RubyVM::InstructionSequence

    @code = {}
    @waiting = []

    class << self
      # `files` are all that the boot loads.
      def expect(files)
        @waiting = files.map { |file| File.expand_path(file, ChangelingAgent.settings[:root]) } - $LOADED_FEATURES
      end

      # A file that the agent has written for the next fork has a date in the future (view.rb), and waits its turn.
      def before_fork = @waiting.reject! { |path| compile(path) }

      # A project that measures coverage, or has a hook of its own as Bootsnap does, must get to see each file.
      def unwelcome? = ISEQ.respond_to?(:load_iseq) || (defined?(::Coverage.running?) ? ::Coverage.running? : false)

      # Ruby asks the hook for each file that it is about to load, and compiles the file itself if it returns nil.
      def install = (ISEQ.define_singleton_method(:load_iseq) { |path| Precompiled.fetch(path) } unless @code.empty?)

      def remove = (ISEQ.singleton_class.remove_method(:load_iseq) if installed?)

      def fetch(path)
        signature, code = @code.delete(path)
        code if code && signature == signature_of(Real.stat(path))
      end

      private

      def installed? = ISEQ.respond_to?(:load_iseq) && ISEQ.method(:load_iseq).source_location&.first == __FILE__

      def compile(path)
        stat = Real.stat(path)
        return false if stat.mtime.to_i > Real.clock_gettime(Process::CLOCK_REALTIME)

        @code[path] = [signature_of(stat), ChangelingAgent.quietly { ISEQ.compile_file(path) }]
      rescue SystemCallError, SyntaxError, EncodingError
        true
      end

      def signature_of(stat) = [stat.size, stat.mtime]
    end
  end
end
