# frozen_string_literal: true

module ChangelingAgent
  # `fork` copies a page table entry for each page of the parent, and the exit frees them. With pages of 2 MB, that
  # takes a fifth of the time. Linux 6.1 and later can regroup a process's memory into such pages. Elsewhere this does
  # nothing.
  module HugePages
    SET_THP_DISABLE = 41
    GET_THP_DISABLE = 42
    COLLAPSE = 25
    SIZE = 2 << 20
    PRIVATE_MAP = /^(\h+)-(\h+) rw-p 0+ 00:00 0 *(?:\[heap\])?\n(?:\w+:.*\n)*?Rss: +(\d+)/
    # Regrouping pays off only over many forks. It is repeated, as the parent's own writes split the pages again.
    FIRST_FORK = 24
    EVERY = 250

    @forks = 0

    class << self
      def before_fork
        regroup if (@forks += 1) % EVERY == FIRST_FORK
      rescue SystemCallError
        nil
      end

      private

      # Ruby turns huge pages off for its process. We turn them on only briefly, so a fork's new memory has none.
      def regroup
        return if Real.binread("/sys/kernel/mm/transparent_hugepage/enabled").include?("[never]")

        disabled = Linux.call(:prctl, GET_THP_DISABLE, 0, 0, 0, 0)
        Linux.call(:prctl, SET_THP_DISABLE, 0, 0, 0, 0)
        maps = Real.binread("/proc/self/smaps").scan(PRIVATE_MAP)
        maps.each { |from, to, kilobytes| collapse(from.hex, to.hex, kilobytes.to_i << 10) }
      ensure
        Linux.call(:prctl, SET_THP_DISABLE, disabled, 0, 0, 0) if disabled
      end

      def collapse(from, to, used)
        first = (from + SIZE - 1) / SIZE
        last = to / SIZE
        Linux.call(:madvise, first * SIZE, (last - first) * SIZE, COLLAPSE) if last > first && 2 * used > to - from
      rescue SystemCallError
        nil # No huge page is free just now.
      end
    end
  end
end
