# frozen_string_literal: true

module ChangelingAgent
  # A test that fails halfway may leave a setting changed, and in a batch the next mutation would meet that setting. So
  # this keeps a copy of what tests share: all that the project's classes and modules hold, the fiber's locals, the
  # globals and the environment.
  class SharedState
    # Comparing takes time after each mutation, so only this many objects are kept, the nearest to a class first.
    MOST_OBJECTS = 200
    MOST_ELEMENTS = 2000
    DEPTH = 4
    FRAMEWORK = /rspec|minitest|Test::Unit|ChangelingAgent|recursive_key/i
    # Minitest sets this on a test class each time that the class runs.
    OF_MINITEST = :@_info_handler
    NAMES, VALUE, SET, CLASS, METHOD = %i[instance_variables instance_variable_get instance_variable_set class method]
                                       .map { |name| Kernel.instance_method(name) }
    ASK_MODULE = %i[name class_variables class_variable_get constants const_get autoload?]
                 .to_h { [_1, Module.instance_method(_1)] }.freeze
    FLATTEN = Hash.instance_method(:flatten)
    MEMBERS = Struct.instance_method(:to_a)

    @modules = {}.compare_by_identity

    class << self
      # Call this ahead of the boot. A parent then calls `current` once, so that its forks need not make the copy.
      def watch
        TracePoint.trace(:class) { |opened| @modules[opened.self] = true unless INSTALLED.match?(opened.path) }
      end

      def current = @current ||= new(@modules)
    end

    def initialize(modules)
      @modules = modules
      @roots = roots
      copy
    end

    # Returns nil if all is as it was, can be put back, or has only gained entries, as a memo does. Otherwise it says
    # what has changed.
    def changed
      changes = @copies.reject { |object, before| before == contents(object) }
      return put_back(changes) if changes.all? { |object, before| only_settings?(object, before) }

      changes.each { |object, before| lost(object, before)&.then { |name| return describe(object, name) } }
      copy
      nil
    rescue StandardError, SystemStackError
      "an object that cannot be compared"
    end

    private

    def ask_module(owner, question, *arguments) = ASK_MODULE.fetch(question).bind_call(owner, *arguments)

    def copy
      @known_modules = @modules.size
      @copies = {}.compare_by_identity
      owners = @modules.keys.reject { |owner| FRAMEWORK.match?(ask_module(owner, :name)) }
      level = [*@roots, *owners].each { keep(_1) }.flat_map { @copies[_1] || [] } + owners.flat_map { constants(_1) }
      DEPTH.times { level = level.flat_map { |object| (keep(object) if worth_keeping?(object)) || [] } }
    end

    # These procs read the state that no object holds. Only `eval` can read a global by its name.
    def roots
      names = global_variables.grep(/\A\$[a-z]\w+\z/).map { |name| "#{name.inspect}, #{name}" }
      globals = TOPLEVEL_BINDING.eval("-> { ChangelingAgent.quietly { [#{names.join(', ')}] } }")
      locals = -> { Thread.current.keys.grep_v(FRAMEWORK).flat_map { |key| [key, Thread.current[key]] } }
      [globals, locals, -> { [:"Dir.pwd", Dir.pwd, :ENV, ENV.to_hash] }]
    end

    def constants(owner)
      names = ask_module(owner, :constants, false).reject { |name| ask_module(owner, :autoload?, name, false) }
      ChangelingAgent.quietly { names.map { |name| ask_module(owner, :const_get, name, false) } }
    end

    def worth_keeping?(object)
      return false if @copies.size >= MOST_OBJECTS || @copies.key?(object)

      case object
      when Hash, Array then contents(object).size <= MOST_ELEMENTS
      when String, Numeric, Symbol, nil, true, false, Module, Proc, IO, Regexp then false
      else !FRAMEWORK.match?(ask_module(CLASS.bind_call(object), :name))
      end
    end

    def keep(object) = @copies[object] = contents(object)

    # Returns an array of all that the object holds directly. Each name stands ahead of its value.
    def contents(object)
      case object
      when Proc then object.call
      when Hash then FLATTEN.bind_call(object)
      when Array then [].concat(object)
      when Struct then MEMBERS.bind_call(object)
      when Module then variables(object) + class_variables(object)
      else variables(object)
      end
    end

    def variables(object)
      all = []
      NAMES.bind_call(object).each { |name| all << name << VALUE.bind_call(object, name) if name != OF_MINITEST }
      all
    end

    def class_variables(owner)
      ask_module(owner, :class_variables, false).flat_map { [_1, ask_module(owner, :class_variable_get, _1)] }
    end

    # Whether a class only has other plain values in the instance variables that it had, as with a counter.
    def only_settings?(owner, before)
      return false unless Module === owner && (now = contents(owner)).size == before.size

      before.zip(now).each_slice(2).all? do |(name, same_name), values|
        name == same_name && (values.first.equal?(values.last) || (!name.start_with?("@@") && values.all? { plain?(_1) }))
      end
    end

    def put_back(changes)
      changes.each do |owner, before|
        before.each_slice(2) { |name, value| SET.bind_call(owner, name, value) unless name.start_with?("@@") }
      end
      copy if @modules.size > @known_modules
      nil
    end

    def plain?(value) = [String, Numeric, Symbol, TrueClass, FalseClass, NilClass].any? { |kind| kind === value } # rubocop:disable Style/CaseEquality

    # Returns the name or key of an entry that the object no longer has as before, or nil. A test may put back a setting
    # by making a new object that is like the old one.
    def lost(object, before)
      now = contents(object)
      return (:elements unless alike?(before, now, DEPTH)) if Array === object || Struct === object

      now = now.each_slice(2).to_h
      entry = before.each_slice(2).find { |name, value| !now.key?(name) || !alike?(value, now[name], DEPTH) }
      entry && (Symbol === entry.first && !(Hash === object) ? entry.first : :entries)
    end

    def alike?(before, now, depth)
      return true if before == now
      return false unless depth.positive? && CLASS.bind_call(before).equal?(CLASS.bind_call(now))
      return before.size == now.size && before.zip(now).all? { alike?(*_1, depth - 1) } if Array === before

      has_no_equality = METHOD.bind_call(before, :==).owner == BasicObject
      (Hash === before || has_no_equality) && alike?(contents(before), contents(now), depth)
    end

    def describe(object, name)
      owner = Module === object ? ask_module(object, :name) : "an instance of #{CLASS.bind_call(object)}"
      ChangelingAgent.text(Proc === object ? name : "#{name} of #{owner}")
    end
  end
end
