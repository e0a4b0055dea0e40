# frozen_string_literal: true

module ChangelingRails
  # Has each fork of a parent start from the same databases, whatever the last one did or was cut short in.
  module ForkPoint
    # Fixtures hold the time at which they were loaded, so they are loaded anew when they are this many seconds old,
    FRESH_FOR = 2
    # or this many times what that takes, if that is more.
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
