# frozen_string_literal: true

module ChangelingAgent
  # What the fork is on, in a few bytes of a file: writing them wakes nobody, and they outlast the fork.
  module Progress
    # `number` grows with each step. `test` is BOOT, HOOKS or an index. `seconds` is what the step took unmutated.
    Step = Struct.new(:pid, :number, :test, :seconds)

    BOOT = -2
    HOOKS = -1
    LAYOUT = "l<l<l<e"

    class << self
      def clear
        @file ||= File.open("#{ChangelingAgent.folder}/progress", File::RDWR | File::CREAT, binmode: true)
        @number = 0
        @file.pwrite([0, 0, HOOKS, 0].pack(LAYOUT), 0)
      end

      def write(test, seconds) = @file.pwrite([Real.pid, @number += 1, test, seconds].pack(LAYOUT), 0)

      def read = Step.new(*@file.pread(16, 0).unpack(LAYOUT))
    end
  end
end
