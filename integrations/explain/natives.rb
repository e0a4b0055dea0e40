# frozen_string_literal: true

require_relative "views"

module ChangelingAgent
  # Reads values through Ruby's built-in methods, bypassing any override or stub.
  module Natives
    # How to print simple values: a format, then the method to call and its arguments. The keys are class names, as some
    # of these classes may never load.
    TEXTS = {
      "NilClass" => ["%s", :inspect], "TrueClass" => ["%s", :inspect], "FalseClass" => ["%s", :inspect],
      "Integer" => ["%s", :inspect], "Float" => ["%s", :inspect], "Rational" => ["%s", :inspect],
      "Complex" => ["%s", :inspect], "Symbol" => ["%s", :inspect], "Regexp" => ["%s", :inspect],
      "MatchData" => ["%s", :inspect], "Encoding" => ["%s", :inspect], "Time" => ["#<Time %s>", :inspect],
      "BigDecimal" => ['BigDecimal("%s")', :to_s, "F"], "Date" => ["#<Date %s>", :iso8601],
      "DateTime" => ["#<DateTime %s>", :iso8601, 9]
    }.freeze

    # These methods read state that is not in instance variables. NameError's message is left out, as building it would
    # inspect the receiver.
    FIELDS = {
      "Range" => %i[begin end exclude_end?], "NameError" => %i[name], "Exception" => %i[to_s],
      "StringIO" => %i[string pos], "Proc" => %i[lambda? arity], "Set" => %i[to_a]
    }.freeze

    OPAQUE = [Proc, Method, UnboundMethod, Enumerator, IO, Thread].freeze

    @methods = {}.compare_by_identity
    @ancestries = {}.compare_by_identity

    class << self
      def ask(value, owner, name, *arguments) = native(owner, name).bind_call(value, *arguments)

      # Returns the text of a simple value (see TEXTS), or nil for any other.
      def text(value)
        owner = ask(value, Kernel, :class)
        pattern, *call = TEXTS[ask(owner, Module, :name)]
        pattern && ChangelingAgent.text(pattern % ask(value, owner, *call))
      end

      # Returns the name of the value's class. For a class or a module, it returns that one's own name.
      def class_name(value)
        owner = Module === value ? value : ask(value, Kernel, :class)
        named = Class === owner && ancestry(owner).find { |ancestor, _| Class === ancestor }&.last
        without_addresses(ask(owner, Module, :name) || ["anonymous", named].grep(String).join(" "))
      end

      def without_addresses(text) = ChangelingAgent.text(text).gsub(/0x\h{8,16}/, "0x...")

      # Returns the value's form, the number of its parts, and at most `most` of those parts with their keys.
      def parts(value, most)
        case value
        when Array then ["array", ask(value, Array, :size), elements(value, most)]
        when Hash then ["hash", ask(value, Hash, :size), pairs(value, most)]
        else
          all = Views.of(value, ancestry(ask(value, Kernel, :class)).values) || (fields(value) + variables(value))
          [form_of(value), all.size, all.first(most)]
        end
      end

      def variables(value)
        ask(value, Kernel, :instance_variables).map do |name|
          [ChangelingAgent.text(name), ask(value, Kernel, :instance_variable_get, name)]
        end
      end

      private

      def native(owner, name)
        (@methods[owner] ||= {})[name] ||= begin
          method = owner.instance_method(name)
          method = method.super_method while method && !built_in?(method)
          method || raise(NameError, name.to_s)
        end
      end

      def built_in?(method) = method.source_location.nil? || method.source_location.first.start_with?("<internal:")

      def form_of(value)
        return "module" if Module === value

        OPAQUE.any? { |kind| ask(value, Kernel, :is_a?, kind) } ? "opaque" : "object"
      end

      def elements(array, most) = ask(array, Array, :first, most).map.with_index { |part, index| [index, part] }

      def pairs(hash, most)
        found = []
        native(Hash, :each_pair).bind_call(hash) { |key, value| found.size < most ? found << [key, value] : break }
        found
      end

      def fields(value)
        owner, name = holder(ask(value, Kernel, :class))
        return [] unless owner
        return ask(value, owner, :to_h).map { |key, part| [ChangelingAgent.text(key), part] } unless FIELDS.key?(name)

        FIELDS[name].map { |field| [field == :to_s ? "message" : field.to_s, ask(value, owner, field)] }
      rescue NameError, TypeError
        [] # The class is written in Ruby, as Set is before 4.0, so its instance variables show its state.
      end

      def holder(owner) = ancestry(owner).find { |_, name| FIELDS.key?(name) || %w[Struct Data].include?(name) }

      # Returns a hash from each ancestor that has a name to that name.
      def ancestry(owner)
        @ancestries[owner] ||= ask(owner, Module, :ancestors).each_with_object({}.compare_by_identity) do |each, named|
          ask(each, Module, :name)&.then { named[each] = _1 }
        end
      end
    end
  end
end
