# frozen_string_literal: true

require_relative "natives"

module ChangelingAgent
  # A copy of a value's state at one moment (Value in src/commands/explain/values.ts). It avoids the value's own
  # methods, as `inspect` may load a relation, count as a call on a spy, or not exist. It holds no memory address, so
  # two runs can be compared.
  class Snapshot
    MOST_VALUES = 1000
    DEEPEST = 8
    LONGEST_TEXT = 2000

    # `size` is the number of values that went into it.
    attr_reader :size, :bytes

    def initialize(value)
      @size = 0
      @open = {}.compare_by_identity
      @bytes = Real.dump(take(value, MOST_VALUES))
    end

    private

    def take(value, room)
      @size += 1
      return ["plain", "(itself)"] if @open.key?(value)

      text = Natives.text(value)
      return ["plain", text] if text

      String === value ? string(value) : compound(value, room)
    rescue StandardError
      ["opaque", Natives.class_name(value)]
    end

    def string(value)
      copy = String.new(value)
      label = Natives.without_addresses(copy[0, LONGEST_TEXT].inspect)
      label += "... (#{copy.size} characters, hash #{copy.hash.abs.to_s(36)[0, 6]})" if copy.size > LONGEST_TEXT
      label += " (#{copy.encoding})" unless copy.ascii_only? || copy.encoding == Encoding::UTF_8
      ["plain", label, Natives.ask(value, Kernel, :frozen?)]
    end

    def compound(value, room)
      form, count, parts = Natives.parts(value, @open.size < DEEPEST ? room - 1 : 0)
      @open[value] = true
      [form, Natives.class_name(value), Natives.ask(value, Kernel, :frozen?), count, share(form, parts, room - 1)]
    ensure
      @open.delete(value)
    end

    # `room` is how many values may still be recorded. Each part gets an equal share, plus what earlier parts left over.
    def share(form, parts, room)
      limit = @size + room
      parts.each_with_index.map do |(key, part), index|
        allowed = [(limit - @size) / (parts.size - index), 1].max
        [form == "hash" ? take(key, allowed) : key, take(part, allowed)]
      end
    end
  end
end
