# frozen_string_literal: true

module ChangelingAgent
  # Runs a request's tests through the integration, which calls back as each starts and finishes, and notes the results.
  class Recorder
    # A failed test is run again in the same fork, at next to no cost, to see whether it fails every time.
    REPEAT_BUDGET = 0.004
    TOO_SLOW_TO_REPEAT = 1

    def initialize(request, integration)
      @request = request
      @integration = integration
      @knowledge = ChangelingAgent.knowledge
      @ids = integration.ids
      between_tests
    end

    # In a batch, the block runs the control for the test that failed. This returns false if the block does, or if a
    # hook outside the tests fails.
    def call(&control)
      began = Real.now
      ended_well = true
      failure = noting_loads { @integration.suite { ended_well = run(&control) } }
      Notes.add("hookError", ChangelingAgent.text(failure)) if failure
      Notes.add("done", Real.now - began, @request[:record] ? ProcessTree.own("VmHWM").to_f : 0)
      ended_well && !failure
    end

    def failed? = !@failed.nil?

    # Runs one test again, and returns whether it passes this time.
    def passes?(test)
      @repeating = true
      @passed_again = false
      @integration.run([test], self)
      @passed_again
    end

    def started(test)
      mark("start", test)
      known = @places ? @places[test] : test
      usual = (@knowledge[:testMs][known] if known && @knowledge)
      Progress.write(known || Progress::HOOKS, usual || 0)
      usual && @request[:limits][:turns] ? watch(known, usual) : Endless.watch
      @started = Real.now
    end

    # The block returns the text of a failure. It is called only if the request asks for that text.
    def finished(test, passed, &)
      @seconds = Real.now - @started
      mark("finish", test, @seconds, Endless.turns, Endless.depth)
      between_tests
      return @passed_again = passed if @repeating

      failed(test, &) unless passed
    end

    # Whether the integration should skip the remaining tests.
    def stop? = !@repeating && failed?

    private

    def noting_loads
      return yield unless @request[:record]

      before = Observer.extensions
      Observer.listen { |name| Notes.add("lazy", name) }
      yield.tap { (Observer.extensions - before).each { |name| Notes.add("lazy", name) } }
    end

    def run
      @integration.run(plan, self)
      repeat if failed? && @request[:repeats].positive?
      Probes.flush
      !(failed? && block_given?) || yield(@failed)
    end

    def watch(test, milliseconds)
      Endless.watch(turns: @knowledge[:turns][test], milliseconds:, depth: @knowledge[:depth])
    end

    def between_tests
      Endless.watch
      Progress.write(Progress::HOOKS, @knowledge ? @knowledge[:hookMs] : 0)
    end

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

      deadline = Real.now + REPEAT_BUDGET
      repeats = @request.dig(:batch, :steady)&.include?(@failed) ? 1 : @request[:repeats]
      repeats.times { break if passes?(@failed) || Real.now > deadline }
      Notes.add("repeated", @passed_again)
    end
  end
end
