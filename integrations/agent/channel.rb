# frozen_string_literal: true

module ChangelingAgent
  # Sends and receives messages over two pipes. A message is four bytes of length, then Marshal data.
  class Channel
    attr_reader :input, :output

    def self.pair
      down = Real.pipe
      up = Real.pipe
      [new(up.first, down.last), new(down.first, up.last)]
    end

    def initialize(input, output)
      @input = input.binmode
      @output = output.binmode
      @output.sync = true
      [input, output].each { |io| io.close_on_exec = true }
    end

    # Returns the next message, or nil once the other side has closed the channel.
    def read
      length = @input.read(4)&.unpack1("N")
      body = length && @input.read(length)
      Real.load(body) if body && body.bytesize == length
    rescue Errno::ECONNRESET
      nil
    end

    def write(message)
      @output.write(Real.frame(message))
    rescue Errno::EPIPE
      nil # The other side is gone. The next `read` returns nil, and the caller then shuts down.
    end

    def close = [@input, @output].each(&:close)
  end
end
