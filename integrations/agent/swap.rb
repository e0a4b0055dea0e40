# frozen_string_literal: true

module ChangelingAgent
  # Insertion after boot: runs the changed `def` in the very scope of the original, and renews the method's copies.
  class Swap
    TELL = %i[public protected private alias_method module_function define_method]
           .to_h { |name| [name, Module.instance_method(name)] }.freeze
    METHOD = Kernel.instance_method(:method)

    # `source` has the file's magic comments, and the method on its own lines.
    def initialize(site:, source:, neutral:)
      @site = Sites.fetch(site)
      @source = source.dup.force_encoding("UTF-8")
      @neutral = neutral
      @first, *@copies = @site.names
    end

    # Quietly, as whoever hears warnings now need not have done so while the file loaded.
    def call
      Loader.quietly { without_hooks { replace } }
      check(Sites.own_method(@first.owner, @first.name))
    end

    private

    def tell(owner, order, *arguments) = TELL.fetch(order).bind_call(owner, *arguments)

    def replace
      define
      @copies.each { |copy| renew(copy) }
      @site.names.each { |entry| tell(entry.owner, entry.visibility, entry.name) }
    end

    # The scope is as the class body left it, which may be in the midst of a `module_function` section.
    def define
      scope = @site.binding
      reset = "::Module.instance_method(:public).bind_call(self);" if Module === scope.receiver
      scope.eval(@source.b.sub("\0", reset.to_s).force_encoding("UTF-8"), scope.source_location.first, 1)
    end

    def renew(copy)
      return tell(copy.owner, :alias_method, copy.name, @first.name) if copy.owner.equal?(@first.owner)

      tell(@first.owner, :module_function, @first.name)
    end

    # `ruby2_keywords` marks the old code alone, and shows in its parameters.
    def check(method)
      raise Refusal, "The definition went elsewhere." if code(method).equal?(code(@first.original))
      raise Refusal, "The parameters differ." if @neutral && method.parameters != @first.original.parameters
    end

    def code(method) = RubyVM::InstructionSequence.of(method)

    # `method_added` has heard of this method already.
    def without_hooks
      hooks = custom_hooks
      hooks.each { |hook| tell(hook.owner, :define_method, hook.name, proc { |_name| }) }
      yield
      hooks.each { |hook| tell(hook.owner, :define_method, hook.name, hook) }
    end

    def custom_hooks
      hooks = @site.names.map do |entry|
        next METHOD.bind_call(entry.owner, :method_added).unbind unless Sites.ask(entry.owner, :singleton_class?)

        Sites.ask(entry.owner, :instance_method, :singleton_method_added)
      end
      hooks.select(&:source_location).uniq
    end
  end
end
