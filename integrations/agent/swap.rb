# frozen_string_literal: true

module ChangelingAgent
  # Inserts a mutation once its method is defined. It evaluates the changed `def` or `define_method` in each binding
  # that the original ran in, and points the method's aliases and other copies at the new code.
  class Swap
    TELL = %i[public protected private alias_method define_method].to_h { [_1, Module.instance_method(_1)] }.freeze
    METHOD = Kernel.instance_method(:method)
    ISEQ = RubyVM::InstructionSequence

    # `request` is a SwapRequest of protocol.ts.
    def initialize(request)
      @request = request
      @site = Sites.fetch(request[:site])
      @entries = @site.definitions + @site.copies
    end

    def call
      check_load_hook(@site.bindings.first.source_location.first)
      replace { @site.bindings.each { |scope| define(scope) } }
      @site.definitions.each { |entry| check(entry) }
    end

    # Puts back the methods that the boot defined.
    def undo = replace { @site.definitions.each { tell(_1.owner, :define_method, _1.name, _1.original) } }

    private

    def tell(owner, order, *arguments) = TELL.fetch(order).bind_call(owner, *arguments)

    def current(entry) = Sites.own_method(entry.owner, entry.name)

    def same_code?(one, other) = one && other && ISEQ.of(one).equal?(ISEQ.of(other))

    # Warnings are off, as something may be capturing them now that was not when the file loaded.
    def replace
      ChangelingAgent.quietly do
        without_hooks do
          yield
          @site.copies.each { |copy| renew(copy) }
          @entries.each { |entry| tell(entry.owner, entry.visibility, entry.name) }
        end
      end
    end

    # A `load_iseq` hook may change a file's code, and a swap would bypass it, so we refuse then. Bootsnap's hook is
    # fine: it only caches what Ruby would compile, perhaps with frozen literals.
    def check_load_hook(path)
      return unless ISEQ.respond_to?(:load_iseq)

      options = @site.frozen_literals ? { frozen_string_literal: true } : nil
      hooked, usual = ChangelingAgent.quietly { [ISEQ.load_iseq(path), ISEQ.compile_file(path, options)] }
      raise Refusal, "A load hook changes the file's code." if hooked && hooked.disasm != usual.disasm
    end

    # The binding is as the class body left it, perhaps in a `module_function` section, so `public` resets it. The
    # file's literals can be frozen without a magic comment, so we add one, and start at line 0 to keep the line
    # numbers.
    def define(scope)
      comment = @site.frozen_literals ? "# frozen_string_literal: true\n" : "\n"
      reset = "::Module.instance_method(:public).bind_call(self);" if Module === scope.receiver
      source = @request[:source].b.sub("\0", "#{comment}#{reset}").force_encoding("UTF-8")
      scope.eval(source, scope.source_location.first, 0)
    end

    # An entry that only changes an inherited method's visibility has the new code already.
    def renew(copy)
      definition = @site.definitions.find { |entry| entry.name == copy.original.original_name }
      method = current(definition)
      return if same_code?(current(copy), method)

      aliased = same_code?(Sites.own_method(copy.owner, definition.name), method)
      tell(copy.owner, aliased ? :alias_method : :define_method, copy.name, aliased ? definition.name : method)
    end

    # `ruby2_keywords` applies only to the old code. That shows in parameters that differ for no other reason.
    def check(entry)
      method = current(entry)
      raise Refusal, "The definition went elsewhere." if same_code?(method, entry.original)
      return if @request[:changesSignature] || method.parameters == entry.original.parameters

      raise Refusal, "The parameters differ."
    end

    # `method_added` hooks already ran for this method when the file loaded, so they are disabled during the block.
    def without_hooks
      hooks = custom_hooks
      hooks.each { |hook| tell(hook.owner, :define_method, hook.name, proc { |_name| }) }
      yield
      hooks.each { |hook| tell(hook.owner, :define_method, hook.name, hook) }
    end

    def custom_hooks
      hooks = @entries.map do |entry|
        next METHOD.bind_call(entry.owner, :method_added).unbind unless Sites.ask(entry.owner, :singleton_class?)

        Sites.ask(entry.owner, :instance_method, :singleton_method_added)
      end
      hooks.select(&:source_location).uniq
    end
  end
end
