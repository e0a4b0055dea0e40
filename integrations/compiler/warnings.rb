# frozen_string_literal: true

module ChangelingCompiler
  # The warnings that Ruby prints while it compiles some code.
  class Warnings
    PLACE = /\A.*?:\d+: /

    # Warning is extended with this, to collect each warning without its file and line.
    module Hook
      def warn(text, **) = Warnings.heard&.push(text.b.sub(PLACE, ""))
    end

    class << self
      attr_reader :heard

      # Returns nil if the code does not compile.
      def of(code, verbose)
        @heard = []
        $VERBOSE = verbose
        new(@heard.sort) if Bytecode.of(code)
      ensure
        $VERBOSE = @heard = nil
      end
    end

    def initialize(texts)
      @texts = texts
    end

    def same?(other) = texts == other.texts

    protected

    attr_reader :texts

    Warning.extend(Hook)
    Warning[:deprecated] = true
  end
end
