# frozen_string_literal: true

module ChangelingCompiler
  # What Ruby says while it compiles some code.
  class Warnings
    PLACE = /\A.*?:\d+: /

    # Of Warning
    module Hook
      def warn(text, **) = Warnings.heard&.push(text.b.sub(PLACE, ""))
    end

    class << self
      attr_reader :heard

      # Nil if the code does not compile.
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
