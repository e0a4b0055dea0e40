# frozen_string_literal: true

module ChangelingAgent
  # Insertion at load. For each file that is required or loaded, Ruby first asks `load_iseq` for its compiled form.
  module Loader
    ISEQ = RubyVM::InstructionSequence

    @compiled = {}
    @listeners = []

    class << self
      # Ours must stay the first `load_iseq`: Bootsnap prepends one that would hand back the cached original.
      def install
        prepend_hook = Module.instance_method(:prepend).bind(ISEQ.singleton_class)
        lead = -> { prepend_hook.call(hook) }
        ISEQ.singleton_class.define_singleton_method(:prepend) { |*others| prepend_hook.call(*others) && lead.call }
        lead.call
      end

      # `mutated` is `{ path:, source: }`. The files in `skip` count as empty. Without `probes`, Ruby has the rest.
      def prepare(probes:, mutated: nil, skip: nil, child: false)
        @skip = skip
        @probed = probes ? ChangelingAgent.settings[:probed] : {}
        @mutated = mutated
        @child = child
      end

      def probing? = !@probed.empty?

      def mutating? = !@mutated.nil?

      # Calls the block with the path of each file that is about to load.
      def listen(&listener) = @listeners << listener

      # Compiles files that forks will load, so that it is done once for them all.
      def compile_ahead(names)
        names.each do |name|
          path = Real.absolute_path(name, ChangelingAgent.settings[:root])
          @compiled[path] ||= probed(name, path) || quietly { ISEQ.compile_file(path) }
        rescue SyntaxError, SystemCallError
          next # Whoever loads it gets the error.
        end
      end

      # Nil leaves the file to Ruby.
      def compiled(path)
        name = ChangelingAgent.relative(Real.realpath(path))
        @listeners.each { |listener| listener.call(name) }
        return compile("", path) if @skip&.include?(name)

        note_load(name) if of_the_project?(name)
        return compile(@mutated[:source], path) if @mutated && @mutated[:path] == name

        @compiled.delete(path) || probed(name, path)
      end

      def quietly
        verbose = $VERBOSE
        $VERBOSE = nil
        yield
      ensure
        $VERBOSE = verbose
      end

      private

      def of_the_project?(name) = ChangelingAgent.settings[:probed].key?(name) || !INSTALLED.match?(name)

      def note_load(name)
        Notes.add(@child ? "childLoad" : "load", name)
        Notes.add($VERBOSE ? "verboseHeard" : "plainHeard", name) if !$VERBOSE.nil? && warnings_heard?
      end

      # A test may read what its child process prints, hook Warning, or put a buffer or a file in place of stderr.
      def warnings_heard?
        return true if @child || Warning.method(:warn).source_location

        !$stderr.equal?(STDERR) || (Trial.current && !STDERR.closed? && STDERR.stat.file?)
      end

      def hook
        Module.new do
          def load_iseq(path) = Loader.compiled(path) || (super if defined?(super))
        end
      end

      def probed(name, path)
        copy = @probed && @probed[name]
        quietly { compile(Real.binread(copy), path) } if copy
      end

      # UTF-8 is only the default: a magic comment in the source still has its say.
      def compile(source, path) = ISEQ.compile(source.dup.force_encoding("UTF-8"), path, Real.realpath(path), 1)
    end
  end
end
