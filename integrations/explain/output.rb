# frozen_string_literal: true

module ChangelingAgent
  # Tells Calls what is written to standard output and error, wherever a test has pointed them.
  module Output
    # Of IO and StringIO
    module Stream
      def write(*texts)
        Calls.prints(texts) if equal?($stdout) || equal?($stderr)
        super
      end
    end

    # Of Warning. `warn` goes past `write` for as long as $stderr is the process's own.
    module Warnings
      def warn(text, **)
        Calls.prints([text]) if $stderr.equal?(STDERR)
        super
      end
    end

    # StringIO can load at any time, so each call asks again.
    def self.listen
      IO.prepend(Stream) unless IO < Stream
      StringIO.prepend(Stream) if defined?(StringIO) && !StringIO.include?(Stream)
      Warning.singleton_class.prepend(Warnings) unless Warning.is_a?(Warnings)
    end
  end
end
