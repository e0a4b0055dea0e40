# frozen_string_literal: true

module ChangelingAgent
  # Ends an endless loop or recursion long before the time limit would, by comparing it with what the survey saw.
  module Endless
    # A test may take this many turns, plus TURNS_FACTOR times as many as it took in the survey.
    TURNS = 1000
    TURNS_FACTOR = 100
    # After those turns, it may compute for this many milliseconds, plus TIME_FACTOR times its time in the survey.
    MILLISECONDS = 100
    TIME_FACTOR = 10
    # The stack may have this many frames, plus DEPTH_FACTOR times as many as it had at its deepest in the survey.
    DEPTH = 1000
    DEPTH_FACTOR = 4
    FRAMES = Kernel.instance_method(:caller_locations)

    @turns = @depth = 0

    class << self
      # The turns that the running test has taken, and the deepest stack that it has had, to the nearest 100 frames.
      attr_reader :turns, :depth

      # Call this as a test starts. Given no figures from the survey, it only measures.
      def watch(turns: nil, milliseconds: nil, depth: nil)
        @turns = @depth = 0
        @deadline = nil
        @most_turns = turns && (TURNS + (TURNS_FACTOR * turns))
        @most_ms = milliseconds && (MILLISECONDS + (TIME_FACTOR * milliseconds))
        @most_depth = depth && (DEPTH + (DEPTH_FACTOR * depth))
      end

      # Source with probes, and a swapped method, call this at each turn of a `while`, an `until` or a `loop`.
      def turn
        check_time if (@turns += 1) % 64 < 1 && @most_turns && @turns > @most_turns
      rescue RuntimeError
        raise if Ractor.current == Ractor.main # Code in another Ractor cannot count here.
      end

      # Probes call this now and then. It raises what Ruby itself would raise some ten thousand frames later.
      def check_depth
        raise SystemStackError, "stack level too deep" if @most_depth && deeper?(@most_depth)

        @depth += 100 while !@most_depth && deeper?(@depth)
      end

      private

      def deeper?(frames) = FRAMES.bind_call(self, frames, 1)

      def check_time
        now = Real.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :millisecond)
        return if now < (@deadline ||= now + @most_ms) || !Trial.current.own_process?

        Notes.add("endless", @most_ms)
        Trial.current.leave
      end
    end
  end
end
