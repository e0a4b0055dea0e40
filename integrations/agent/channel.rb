# frozen_string_literal: true

module ChangelingAgent
  # Messages in both directions: four bytes of length, then Marshal data.
  class Channel
    attr_reader :input

    def self.pair
      down = IO.pipe
      up = IO.pipe
      [new(up.first, down.last), new(down.first, up.last)]
    end

    def initialize(input, output)
      @input = input.binmode
      @output = output.binmode
      @output.sync = true
      [input, output].each { |io| io.close_on_exec = true }
    end

    # Nil once the other side is gone.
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
      nil # The next read ends the process in good order.
    end

    def close = [@input, @output].each(&:close)
  end
end
