# frozen_string_literal: true

module ChangelingAgent
  # Tries one mutation after another in the same fork, for as long as none of them leaves anything behind.
  # A written file does not end it, as the view is put back after each mutation. If the process still counts on that
  # file, the next control fails.
  class Batch
    # Garbage collection in a fork copies its parent's pages, which pays off only for a batch that lasts.
    COLLECTS_AFTER = 40
    # The framework keeps every result, so a fork does not go on for ever.
    MOST = 5000

    def initialize(integration)
      @integration = integration
      @state = SharedState.current
      @resources = resources
      @tried = 0
    end

    # Call this once the mutation is swapped in. Returns whether the fork is fit to try another mutation.
    def try(request)
      GC.enable if (@tried += 1) == COLLECTS_AFTER
      recorder = Recorder.new(request, @integration)
      ended_well = recorder.call
      Swap.new(request[:swap]).undo if request[:swap] && !recorder.failed?
      Hooks.run(:between_mutations)
      ended_well && @tried < MOST && tidy?(request)
    end

    private

    def tidy?(request)
      left = Hooks.ask(:left_in_batch) || resources.find { |name, now| now > @resources[name] }&.first
      left ||= unusual(@state.changes - request[:batch][:usual], request).first
      Notes.add("left", left) if left
      !left
    end

    # A request with no swap shows what the tests change by themselves, such as the date of a cache. Node lists that as
    # usual in later requests. Only a change that has a name of its own can be listed.
    def unusual(changes, request)
      return changes if request[:swap]

      vague, named = changes.partition { |change| change == SharedState::UNKNOWN || change.include?(Contents::UNNAMED) }
      named.each { |change| Notes.add("usual", change) }
      vague
    end

    def resources
      { "the threads" => Thread.list.size, "the processes" => ProcessTree.children.size,
        "the open files" => Real.children("/dev/fd").size }
    end
  end
end
