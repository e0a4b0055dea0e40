# frozen_string_literal: true

module ChangelingAgent
  # Decides when a fork has run out of time (Limits in protocol.ts). It counts the time that the fork computes and the
  # time that it sleeps, but not the time that it waits for a core, so a busy machine changes nothing.
  class Deadline
    def initialize(limits, interval)
      @limits = limits
      @interval = interval
      @idle = @cpu = 0
      @seen = Real.now
    end

    # Returns the limit that the fork has exceeded, in milliseconds, or nil if it still has time.
    def passed(step, usage)
      account(usage)
      restart(step)
      return @limits[:total] if total?(step) && computed + slept > @limits[:total]

      passed_for_step(step) if @limits[:factor] && !total?(step)
    end

    private

    def total?(step) = @limits[:total] && step.test != Progress::BOOT

    def account(usage)
      now = Real.now
      # A gap of more than two intervals means that the whole machine was paused, so the rest is not counted.
      @idle += [now - @seen, 2 * @interval].min unless usage.runnable
      @seen = now
      @cpu = [@cpu, usage.cpu].max
    end

    def restart(step)
      span = total?(step) ? :tests : step.number
      @start = [@cpu, @idle] unless @span == span
      @span = span
    end

    def computed = (@cpu - @start.first) * 1000

    def slept = (@idle - @start.last) * 1000

    def passed_for_step(step)
      share = @limits[:factor] * step.usual_ms
      [[computed, share + @limits[:cpu]], [slept, share + @limits[:idle]]].find { |used, limit| used > limit }&.last
    end
  end
end
