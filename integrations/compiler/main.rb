# frozen_string_literal: true

# Compiles changed code and compares it with the original. It runs none of it.
# src/mutations/compiler.ts writes the questions, and reads a line for each, with one letter for each change.

require_relative "bytecode"
require_relative "warnings"

module ChangelingCompiler
  # What there is to compare, by its number in a question.
  ASPECTS = [->(code) { Bytecode.of(code) }, ->(code) { Warnings.of(code, false) },
             ->(code) { Warnings.of(code, true) }].freeze

  class << self
    def serve
      puts "ready"
      puts Array.new(number) { trial }.join until STDIN.eof?
    end

    private

    def trial
      aspect = ASPECTS.fetch(number)
      code = text
      original = aspect.call(code)
      Array.new(number) do
        changed = splice(code, number, number, text)
        original ? compare(original, aspect.call(changed)) : "u"
      end.join
    end

    def splice(code, start, finish, bytes) = code.byteslice(0, start) + bytes + code.byteslice(finish..)

    def compare(original, changed)
      return "i" unless changed

      original.same?(changed) ? "s" : "d"
    end

    def number = STDIN.read(4).unpack1("L")
    def text = STDIN.read(number)
  end
end

$VERBOSE = nil
# Ctrl-C reaches the whole process group, and the command decides what it means.
trap("INT", "IGNORE")
STDIN.binmode
STDOUT.sync = true
ChangelingCompiler.serve
