# frozen_string_literal: true

%w[probes loader guard file_hooks input_hooks port_hooks spawn_hooks].each { |name| require_relative name }

module ChangelingAgent
  # The hooks that every Ruby process under test gets, be it a fork of ours or one that a test starts.
  module Watch
    def self.install = [Probes, Loader, FileHooks, InputHooks, PortHooks, SpawnHooks].each(&:install)

    @hooks = []

    # Wraps methods, calling the block with their arguments first. A block that returns a Replaced changes them.
    def self.before(owner, *names, &hook)
      wrappers = Module.new
      @hooks << hook
      names.each do |name|
        # Not `define_method`, whose methods no other Ractor may call.
        wrappers.module_eval(<<~RUBY, __FILE__, __LINE__ + 1)
          # def read(*given) = super(*Watch.pass(3, given))
          ruby2_keywords def #{name}(*given) = super(*::ChangelingAgent::Watch.pass(#{@hooks.size - 1}, given))
        RUBY
        wrappers.send(:private, name) if owner.private_method_defined?(name)
      end
      owner.prepend(wrappers)
    end

    def self.pass(hook, arguments)
      return arguments unless Ractor.current == Ractor.main

      result = @hooks[hook].call(*arguments)
      Replaced === result ? result.arguments : arguments
    end

    Replaced = Struct.new(:arguments)
  end
end
