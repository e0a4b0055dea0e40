# frozen_string_literal: true

module ChangelingAgent
  # A test that fails halfway may leave a setting changed, and in a batch the next mutation would meet that setting. So
  # this keeps a copy of what tests share: all that the project's classes and modules hold, the fiber's locals, the
  # globals and the environment.
  class SharedState
    # Comparing takes time after each mutation, so beside the classes only this many objects are kept, the nearest
    # to a class first.
    MOST_OBJECTS = 200
    MOST_ELEMENTS = 2000
    DEPTH = 4
    UNKNOWN = "an object that cannot be compared"
    FRAMEWORK = /rspec|minitest|Test::Unit|ChangelingAgent|recursive_key/i
    # These note when and in which process they connected. The hook `between_mutations` closes their connections.
    CLIENTS = /\A(Redis|RedisClient|Redis::Client|ConnectionPool)\z/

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
    rescue StandardError, ScriptError
      @copies = nil # `changes` then ends every batch.
    end

    # Says what has changed, as in "@rate of Shop". It leaves out what can be put back, and what has only gained
    # entries, as a memo does. The next call compares with the state as it is now.
    def changes
      changed = @copies.reject { |object, before| before == contents(object) }
      return put_back(changed) if changed.empty? || only_settings?(changed)

      changed.flat_map { |object, before| lost(object, before).map { describe(object, _1) } }.uniq.tap { copy }
    rescue StandardError, SystemStackError
      [UNKNOWN]
    end

    private

    def contents(object) = Proc === object ? object.call : Contents.of(object)

    def copy
      @known_modules = @modules.size
      @copies = {}.compare_by_identity
      owners = @modules.keys.reject { |owner| FRAMEWORK.match?(Contents.name(owner)) }
      level = [*@roots, *owners].flat_map { keep(_1) } + owners.flat_map { Contents.constants(_1) }
      @most = @copies.size + MOST_OBJECTS
      DEPTH.times { level = level.flat_map { |object| worth_keeping?(object) ? keep(object) : [] } }
    end

    # These procs read the state that no object holds. Only `eval` can read a global by its name.
    def roots
      names = global_variables.grep(/\A\$[a-z]\w+\z/).map { |name| "#{name.inspect}, #{name}" }
      globals = TOPLEVEL_BINDING.eval("-> { ChangelingAgent.quietly { [#{names.join(', ')}] } }")
      locals = -> { Thread.current.keys.grep_v(FRAMEWORK).flat_map { |key| [key, Thread.current[key]] } }
      [globals, locals, -> { [:"Dir.pwd", Dir.pwd, :ENV, ENV.to_hash] }]
    end

    def worth_keeping?(object)
      return false if @copies.size >= @most || @copies.key?(object) || plain?(object)

      case object
      when Hash, Array then contents(object).size <= MOST_ELEMENTS
      when Module, Proc, IO, Regexp then false
      else [FRAMEWORK, CLIENTS].none? { |names| names.match?(Contents.name(object)) }
      end
    end

    def keep(object) = @copies[object] = contents(object)

    def plain?(value) = (value in String | Numeric | Symbol | true | false | nil)

    # Whether nothing has changed but the instance variables of classes, as with a counter or `Shop.bank = Bank.new`,
    # and hashes that have grown. If the tests have only filled memos, this returns false, so that those stay filled.
    def only_settings?(changed)
      owners, others = changed.partition { |object, _| Module === object }
      return false unless others.all? { |object, before| grown_hash?(object, before) }

      entries = owners.flat_map { |owner, before| differences(owner, before) }
      entries.all? { |name, _, was| !name.start_with?("@@") && intact?(was) } &&
        entries.any? { |_, now, *was| !memo?(now, *was) }
    end

    # A variable counts as a memo if it is new, or if it was nil or false and now holds an object.
    def memo?(now, *was) = was.empty? || (was.none? && !plain?(now))

    def grown_hash?(object, before) = Hash === object && before == contents(object).first(before.size)

    # Returns the name of each variable that differs, its value, and its old value if it had one.
    def differences(owner, before)
      was, now = [before, contents(owner)].map { |entries| entries.each_slice(2).to_h }
      names = (was.keys | now.keys).reject { |name| was.key?(name) == now.key?(name) && was[name].equal?(now[name]) }
      names.map { |name| [name, now[name], *was.slice(name).values] }
    end

    # An old value may be put back only if we would have seen a change inside it.
    def intact?(value) = plain?(value) || Module === value || @copies.key?(value)

    def put_back(changed)
      changed.each { |object, before| Contents.restore(object, before) }
      copy if @modules.size > @known_modules
      []
    end

    # Returns the names of the entries that the object no longer has as before. A test may put back a setting by
    # making a new object that is like the old one. A variable of a class that was nil or false counts as a memo that
    # is not yet filled, as Active Record's do. A key could be a secret, so it is not given.
    def lost(object, before)
      now = contents(object)
      return Contents.alike?(before, now, DEPTH) ? [] : [:elements] if object in Array | Struct

      now = now.each_slice(2).to_h
      entries = before.each_slice(2).reject { |_, was| !was && Module === object }
      entries.filter_map do |name, was|
        (Hash === object ? :entries : name) unless now.key?(name) && Contents.alike?(was, now[name], DEPTH)
      end
    end

    def describe(object, name)
      ChangelingAgent.text(Proc === object ? name : "#{name} of #{Contents.label(object, @copies)}")
    end
  end
end
