# frozen_string_literal: true

require_relative "call"
require_relative "output"

module ChangelingAgent
  # For `changeling explain`, src/commands/explain/instrument.ts rewrites the subject to call this module:
  #
  #   def thick?(limit)
  #     Calls.enter(binding, %w[limit], [])
  #     Calls.gives(Calls.evaluates(Calls.reaches(binding, %w[@pages limit]) && @pages.size > limit))
  #   rescue Calls
  #   ensure
  #     Calls.leave(binding, [])
  #   end
  module Calls
    MOST_IN_A_TEST = 500

    # Prepended to Recorder, to reset the limits on recording when a test starts or finishes.
    module Tests
      def started(...) = super.tap { Calls.renew }

      def finished(...) = super.tap { Calls.renew }
    end

    @stacks = {}.compare_by_identity
    @busy = {}.compare_by_identity

    class << self
      # `budget` is the number of values that may be recorded for the calls of one test.
      def start(budget)
        return if @budget

        @budget = budget
        renew
        Recorder.prepend(Tests) if ChangelingAgent.const_defined?(:Recorder, false)
      end

      def renew
        @left = @budget
        @calls = @outermost = 0
        @cut = false
      end

      def spend(values) = @left -= values

      # Notes that something went unrecorded.
      def cut
        @cut ||= Notes.add("callsCut")
        nil
      end

      def enter(scope, parameters, shared, unnamed = {})
        without_reentry do
          Output.listen
          stack = @stacks[Fiber.current] ||= []
          given = { "self" => scope.receiver, **variables(scope, parameters), **unnamed }
          stack << (room? ? Call.new(next_place(stack.last), given, variables(scope, shared)) : cut)
        end
      end

      def leave(scope, shared)
        without_reentry do
          stack = @stacks.fetch(Fiber.current, [])
          stack.pop&.finish(variables(scope, shared))
          @stacks.delete(Fiber.current) if stack.empty?
        end
      end

      def gives(value) = tell(value) { |call| call.gives(value) }

      def yields(value) = tell(value) { |call| call.yields(value) }

      def reaches(scope, names) = tell(true) { |call| call.reaches(variables(scope, names)) }

      # `code` is in hex, which any encoding of the source can hold.
      def operand(code, value) = tell(value) { |call| call.operand([code].pack("H*").force_encoding("UTF-8"), value) }

      def prints(texts) = tell(nil) { |call| call.prints(texts) }

      def evaluates(value) = tell(value) { |call| call.evaluates(value) }

      # `rescue Calls` calls this with each exception. It records the exception, and returns false so as not to catch
      # it.
      def ===(other) = tell(false) { |call| call.raises(other) }

      def forwarded(*arguments) = arguments

      private

      def room? = @left.positive? && (@calls += 1) <= MOST_IN_A_TEST

      def next_place(outer) = outer ? outer.inner_place : ((@outermost += 1) - 1).to_s

      def tell(result)
        without_reentry { @stacks[Fiber.current]&.last&.then { yield _1 } }
        result
      end

      # The subject may be a method of a core class that the recording itself calls. Such nested calls are not recorded.
      def without_reentry
        return if @busy[Fiber.current]

        begin
          @busy[Fiber.current] = true
          yield
        ensure
          @busy.delete(Fiber.current)
        end
      end

      def variables(scope, names)
        names.each_with_object({}) do |name, found|
          if name.start_with?("@", "$") then found[name] = scope.eval("#{name} if defined?(#{name})")
          elsif scope.local_variable_defined?(name) then found[name] = scope.local_variable_get(name)
          end
        end
      end
    end
  end
end
