# frozen_string_literal: true

module ChangelingAgent
  # Tells the supervisor which step the fork is on, through a few bytes in a file. Writing them wakes no other process,
  # and they can still be read after the fork has died.
  module Progress
    # `number` grows with each step. `test` is BOOT, HOOKS or an index. `usual_ms` is what the step took unmutated.
    Step = Struct.new(:pid, :number, :test, :usual_ms)

    BOOT = -2
    HOOKS = -1
    LAYOUT = "l<4"

    class << self
      def open
        @file = File.open("#{ChangelingAgent.folder}/progress", File::RDWR | File::CREAT, binmode: true)
        clear
      end

      def clear
        @number = 0
        @file.pwrite([0, 0, HOOKS, 0].pack(LAYOUT), 0)
      end

      def write(test, usual_ms) = @file.pwrite([Real.pid, @number += 1, test, usual_ms].pack(LAYOUT), 0)

      def read = Step.new(*@file.pread(16, 0).unpack(LAYOUT))
    end
  end
end
