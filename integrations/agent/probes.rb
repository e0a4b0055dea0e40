# frozen_string_literal: true

module ChangelingAgent
  class << self
    # Probes count at boot, in the survey, and while a mutation runs in a fork of the booted parent.
    attr_writer :counting

    # Source with probes calls this from any scope:
    #
    #   def thick? = ((::ChangelingAgent.hit(7);@pages.size > 2))
    def hit(probe) = (Probes.count(probe) if @counting)
  end

  module Probes
    class << self
      # No one calls `flush` in a Ruby that a test starts (`child`), or in a test's own fork. Such a process does not
      # count, but writes a note at each probe's first hit. Only the survey asks for the notes of `forks`.
      def start(child: false, forks: true)
        @pid = (Real.pid unless child)
        @forks = forks
        @counts = Hash.new(0)
        @noted = {}
        ChangelingAgent.counting = true
      end

      def stop = ChangelingAgent.counting = false

      def count(probe)
        return @noted[probe] ||= Notes.add("childHit", probe) if @forks && Real.pid != @pid

        Endless.check_depth if (@counts[probe] += 1) % 32 < 1
      rescue RuntimeError
        raise if Ractor.current == Ractor.main

        count_in_ractor(probe)
      end

      def hit? = !@counts.nil? && !@counts.empty?

      # Writes a note with the hits since the last flush.
      def flush = (Notes.add("hits", *take) if hit? && Real.pid == @pid)

      # Returns the probes that were hit and their counts, each packed into a string, and starts again from none.
      def take
        counts = @counts
        @counts = Hash.new(0)
        [counts.keys.pack("V*"), counts.values.pack("V*")]
      end

      private

      # Code in another Ractor can access neither the counts nor the notes' File, so it writes to the descriptor.
      def count_in_ractor(probe)
        (Ractor.current[:changeling] ||= {})[probe] ||= begin
          body = Marshal.dump(["hits", [probe].pack("V"), [1].pack("V")])
          IO.for_fd(Notes::DESCRIPTOR, autoclose: false).syswrite([body.bytesize].pack("N") << body)
        end
      end
    end
  end

  # Source with probes calls `note` at each `def` and `define_method`, with the binding and whether string literals are
  # frozen there. Only a parent that swaps methods uses this (sites.rb).
  module Sites
    @scopes = {}

    def self.note(probe, binding, frozen) = (@scopes[probe] ||= [[], frozen]).first << binding
  end
end
