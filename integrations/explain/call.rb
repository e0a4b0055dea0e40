# frozen_string_literal: true

require_relative "snapshot"

module ChangelingAgent
  # Records one call of the subject: its arguments, its result, what it printed and what it changed (Call in
  # src/commands/explain/calls.ts).
  class Call
    MOST_EVENTS = 100
    MOST_CALLERS = 100
    MOST_PRINTED = 100_000

    # `place` is "2" for a test's third call, and "2.0" for the first that is made inside that one.
    def initialize(place, given, shared)
      @place = place
      @given = given
      @inner = -1
      @printed = "".b
      @record = { place:, callers:, before: snapshots(given.merge(shared)), yields: [], visits: [] }
    end

    def inner_place = "#{@place}.#{@inner += 1}"

    def gives(value) = @ending = [:result, value]

    def raises(error) = @ending = [:raised, error]

    def yields(value) = add(:yields) { snapshot(value) }

    def reaches(variables) = @visit = add(:visits) { { variables: snapshots(variables) } }

    def operand(code, value)
      @visit[:variables].concat(snapshots(code => value)) if @visit
    end

    def prints(texts)
      texts.grep(String) { @printed << _1.b if @printed.size < MOST_PRINTED }
    end

    def evaluates(value)
      @visit[:value] = snapshot(value) if @visit
      @visit = nil
    end

    # A call has no `@ending` if it was left by `throw`, or by a `break` or `return` in its caller's block.
    def finish(shared)
      kind, value = @ending
      @record[kind] = snapshot(value) if kind
      @record[:identity] = identity(value) if kind == :result
      @record[:printed] = snapshot(@printed.force_encoding(Encoding::UTF_8))
      Notes.add("call", @record.merge(after: snapshots(@given.merge(shared))))
    end

    private

    def add(list)
      return yield.tap { @record[list] << _1 } if @record[list].size < MOST_EVENTS

      Calls.cut
    end

    def snapshots(values) = values.map { |name, value| [ChangelingAgent.text(name), snapshot(value)] }

    def snapshot(value) = Snapshot.new(value).tap { Calls.spend(_1.size) }.bytes

    # Returns the name of the argument or variable that is this very object, to tell `@pages` from `@pages.dup`.
    def identity(value)
      return if Natives.text(value) || Natives.ask(value, Kernel, :frozen?)

      known = @given.to_a + Natives.variables(@given["self"])
      name, = known.find { |_, other| Natives.ask(value, BasicObject, :equal?, other) }
      name && ChangelingAgent.text(name)
    end

    # Returns the project's frames, from the subject's own outwards. A method written in C has the line of its caller,
    # so frames on the same line are merged.
    def callers
      own, *outer = caller_locations(1, MOST_CALLERS).filter_map do |frame|
        path = ChangelingAgent.relative(frame.absolute_path || "/")
        [path, frame.lineno, ChangelingAgent.text(frame.base_label)] unless path.start_with?("/")
      end
      [own, *outer.chunk { _1.first(2) }.map { |_, frames| frames.last }].compact
    end
  end
end
