# frozen_string_literal: true

module ChangelingAgent
  # Source with probes calls this from any scope:
  #
  #   def thick? = ((::ChangelingAgent.hit(7);@pages.size > 2))
  def self.hit(probe)
    $changeling[probe] += 1
  rescue RuntimeError
    raise if Ractor.current == Ractor.main

    Probes.hit_in_ractor(probe)
  end

  module Probes
    # Stands in for the counts in a process that will not be asked for them.
    class Noting
      def initialize = @seen = {}

      def [](_probe) = 0

      def []=(probe, _count)
        @seen[probe] ||= Notes.add("childHit", probe)
      end
    end

    # A test's own `fork`.
    module Forks
      def _fork = super.tap { |pid| Probes.note_each_hit if pid.zero? }
    end

    class << self
      def install
        reset
        Process.singleton_class.prepend(Forks)
      end

      def reset = $changeling = Hash.new(0)

      def note_each_hit = $changeling = Noting.new

      # Another Ractor can reach neither the global nor the notes' File.
      def hit_in_ractor(probe)
        (Ractor.current[:changeling] ||= {})[probe] ||= begin
          body = Marshal.dump(["hits", [probe].pack("V"), [1].pack("V")])
          IO.for_fd(Notes::DESCRIPTOR, autoclose: false).syswrite([body.bytesize].pack("N") << body)
        end
      end

      # Notes the hits since the last time.
      def flush
        counts = $changeling
        return if Noting === counts || counts.empty?

        reset
        Notes.add("hits", counts.keys.pack("V*"), counts.values.pack("V*"))
      end
    end
  end

  # Source with probes tells where each method is defined. Only a parent that swaps methods listens (sites.rb).
  module Sites
    @bindings = {}

    def self.note(probe, binding) = @bindings[probe] = @bindings.key?(probe) ? nil : binding
  end
end
