# frozen_string_literal: true

module ChangelingAgent
  # Runs a request's tests through the integration, which calls back as each starts and finishes, and notes the results.
  class Recorder
    # A failed test is run again in the same fork, at next to no cost, to see whether it fails every time.
    REPEATS = 3
    REPEAT_BUDGET = 0.004
    TOO_SLOW_TO_REPEAT = 1

    def initialize(request, integration)
      @request = request
      @integration = integration
      @knowledge = ChangelingAgent.knowledge
      @ids = integration.ids
      between_tests
    end

    def call
      Observer.listen { |name| Notes.add("lazy", name) } if @request[:record]
      began = Real.now
      failure = @integration.suite do
        @integration.run(plan, self)
        repeat if @failed && @request[:repeat]
      end
      Notes.add("hookError", ChangelingAgent.text(failure)) if failure
      Notes.add("done", Real.now - began, @request[:record] ? ProcessTree.own("VmHWM").to_f : 0)
    end

    def started(test)
      mark("start", test)
      known = @places ? @places[test] : test
      Progress.write(known || Progress::HOOKS, (known && @knowledge && @knowledge[:testMs][known]) || 0)
      @started = Real.now
    end

    # The block returns the text of a failure. It is called only if the request asks for that text.
    def finished(test, passed, &)
      @seconds = Real.now - @started
      mark("finish", test, @seconds)
      between_tests
      return @passed_again = passed if @repeating

      failed(test, &) unless passed
    end

    # Whether the integration should skip the remaining tests.
    def stop? = !@repeating && !@failed.nil?

    private

    def between_tests = Progress.write(Progress::HOOKS, @knowledge ? @knowledge[:hookMs] : 0)

    # Returns the indices of the tests to run. If a mutation has changed which tests exist, the survey's indices no
    # longer apply, so all tests run. If test files were skipped on purpose, the wanted tests are found by their ids.
    def plan
      known = @knowledge ? @knowledge[:ids] : @ids
      wanted = @request[:tests]&.unpack("V*")
      return wanted || [*0...@ids.size] if !@request[:boots] || known == @ids

      @places = known.each_with_index.to_h.values_at(*@ids)
      @request[:skip] ? loaded_among(wanted) : others
    end

    def loaded_among(wanted)
      indices = @places.each_with_index.to_h.values_at(*wanted)
      Notes.add("notInserted", "Some tests did not load.") unless indices.all?
      indices.all? ? indices : []
    end

    def others
      Notes.add("otherTests")
      [*0...@ids.size]
    end

    def mark(*note)
      return unless @request[:record]

      Probes.flush
      Notes.add(*note)
    end

    def failed(test)
      known = @places ? @places[test] : test
      return if @request[:tolerated].include?(known)

      Notes.add("failed", known, @request[:explain] ? ChangelingAgent.text(yield) : "")
      @failed = test unless @request[:record]
    end

    def repeat
      return if @seconds > TOO_SLOW_TO_REPEAT

      @repeating = true
      deadline = Real.now + REPEAT_BUDGET
      REPEATS.times do
        @integration.run([@failed], self)
        break if @passed_again || Real.now > deadline
      end
      Notes.add("repeated", @passed_again)
    end
  end
end
