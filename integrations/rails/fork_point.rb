# frozen_string_literal: true

module ChangelingRails
  # Makes each fork of a parent start from the same databases, even if the last one was killed during a write.
  module ForkPoint
    # Fixtures can contain the time at which they were loaded, so they are loaded again after this many seconds.
    FRESH_FOR = 2
    # If loading them is slow, we wait this many times as long as it takes instead.
    COST_FACTOR = 40

    class << self
      def reset
        return renew { nil } unless @stale_at

        Isolation.restore
        renew { Fixtures.reload } if Fixtures.loaded? && now > @stale_at
      end

      private

      def now = ChangelingAgent::Real.now

      def renew
        began = now
        yield
        Isolation.save
        @stale_at = now + [FRESH_FOR, COST_FACTOR * (now - began)].max
      end
    end
  end
end
