# frozen_string_literal: true

module ChangelingAgent
  # Reads what objects hold. A project's classes may override any method, so this calls those of Ruby's core.
  module Contents
    OF_OBJECT = %i[instance_variables instance_variable_get instance_variable_set remove_instance_variable class method]
                .to_h { |name| [name, Kernel.instance_method(name)] }.freeze
    OF_MODULE = %i[name class_variables class_variable_get constants const_get autoload?]
                .to_h { |name| [name, Module.instance_method(name)] }.freeze
    FLATTEN = Hash.instance_method(:flatten)
    DELETE = Hash.instance_method(:delete)
    MEMBERS = Struct.instance_method(:to_a)
    UNNAMED = "an instance of "
    # Minitest sets this on a test class each time that the class runs.
    OF_MINITEST = :@_info_handler

    class << self
      # Returns an array of all that the object holds directly. A name or a key stands ahead of its value.
      def of(object)
        case object
        when Hash then FLATTEN.bind_call(object)
        when Array then [].concat(object)
        when Struct then MEMBERS.bind_call(object)
        when Module then add_class_variables(variables(object), object)
        else variables(object)
        end
      end

      def constants(owner)
        names = ask(owner, :constants, false).reject { |name| ask(owner, :autoload?, name, false) }
        ChangelingAgent.quietly { names.map { |name| ask(owner, :const_get, name, false) } }
      end

      # Returns the name of a module, or of any other object's class.
      def name(object) = ask(Module === object ? object : class_of(object), :name)

      # Names an object by the way to it from a module, as in "@rates of Shop". `holders` has what each object holds.
      def label(object, holders)
        return name(object) if Module === object

        nearer = holders.take_while { |holder, _| !holder.equal?(object) }
        nearer.each do |holder, held|
          place = held.index { |value| value.equal?(object) } unless holder in Hash | Array | Struct | Proc
          return "#{held[place - 1]} of #{label(holder, holders)}" if place
        end
        "#{UNNAMED}#{name(object)}"
      end

      # Puts back the instance variables of a class, or takes from a hash the entries that it has gained since `before`.
      def restore(object, before)
        return restore_variables(object, before.each_slice(2).to_h) unless Hash === object

        of(object).drop(before.size).each_slice(2) { |key, _| DELETE.bind_call(object, key) }
      end

      # Two objects that have no `==` of their own are alike if what they hold is, down to this depth.
      def alike?(one, other, depth)
        return true if one == other
        return false unless depth.positive? && class_of(one).equal?(class_of(other))
        return one.size == other.size && one.zip(other).all? { alike?(*_1, depth - 1) } if Array === one

        has_no_equality = OF_OBJECT[:method].bind_call(one, :==).owner == BasicObject
        (Hash === one || has_no_equality) && alike?(of(one), of(other), depth)
      end

      private

      def ask(owner, question, *arguments) = OF_MODULE[question].bind_call(owner, *arguments)

      def restore_variables(owner, values)
        gained = variables(owner).each_slice(2).map(&:first) - values.keys
        gained.each { |name| OF_OBJECT[:remove_instance_variable].bind_call(owner, name) }
        values.each do |name, value|
          OF_OBJECT[:instance_variable_set].bind_call(owner, name, value) unless name.start_with?("@@")
        end
      end

      def class_of(object) = OF_OBJECT[:class].bind_call(object)

      # A batch calls these two for every class after each mutation, and most classes hold nothing.
      def variables(object)
        names = OF_OBJECT[:instance_variables].bind_call(object)
        return names if names.empty?

        names.delete(OF_MINITEST)
        all = []
        names.each { |name| all << name << OF_OBJECT[:instance_variable_get].bind_call(object, name) }
        all
      end

      def add_class_variables(all, owner)
        names = OF_MODULE[:class_variables].bind_call(owner, false)
        names.each { |name| all << name << ask(owner, :class_variable_get, name) } unless names.empty?
        all
      end
    end
  end
end
