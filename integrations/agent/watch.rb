# frozen_string_literal: true

%w[probes loader guard file_hooks input_hooks port_hooks spawn_hooks].each { |name| require_relative name }

module ChangelingAgent
  # The hooks that every Ruby process under test gets, be it a fork of ours or one that a test starts.
  module Watch
    def self.install = [Probes, Loader, FileHooks, InputHooks, PortHooks, SpawnHooks].each(&:install)

    # Wraps methods, calling the block with their arguments first. A block that returns a Replaced changes them.
    def self.before(owner, *names, &hook)
      wrappers = Module.new
      names.each do |name|
        wrappers.define_method(name) do |*arguments, &block|
          result = hook.call(*arguments)
          super(*(result.instance_of?(Replaced) ? result.arguments : arguments), &block)
        end
        wrappers.send(:ruby2_keywords, name)
        wrappers.send(:private, name) if owner.private_method_defined?(name)
      end
      owner.prepend(wrappers)
    end

    Replaced = Struct.new(:arguments)
  end
end
