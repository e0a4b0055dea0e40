# frozen_string_literal: true

module ChangelingAgent
  # Inserts a mutation after the boot. It evaluates the changed `def` in the binding of the original, and points the
  # method's aliases and `module_function` copy at the new code.
  class Swap
    TELL = %i[public protected private alias_method module_function define_method]
           .to_h { |name| [name, Module.instance_method(name)] }.freeze
    METHOD = Kernel.instance_method(:method)
    ISEQ = RubyVM::InstructionSequence

    # `request` is a SwapRequest of protocol.ts.
    def initialize(request)
      @request = request
      @site = Sites.fetch(request[:site])
      @first, *@copies = @site.names
    end

    def call
      check_load_hook(@site.binding.source_location.first)
      replace { define }
      check(Sites.own_method(@first.owner, @first.name))
    end

    # Puts back the method that the boot defined.
    def undo = replace { tell(@first.owner, :define_method, @first.name, @first.original) }

    private

    def tell(owner, order, *arguments) = TELL.fetch(order).bind_call(owner, *arguments)

    # Warnings are off, as something may be capturing them now that was not when the file loaded.
    def replace
      ChangelingAgent.quietly do
        without_hooks do
          yield
          @copies.each { |copy| renew(copy) }
          @site.names.each { |entry| tell(entry.owner, entry.visibility, entry.name) }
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
    def define
      scope = @site.binding
      comment = @site.frozen_literals ? "# frozen_string_literal: true\n" : "\n"
      reset = "::Module.instance_method(:public).bind_call(self);" if Module === scope.receiver
      source = @request[:source].b.sub("\0", "#{comment}#{reset}").force_encoding("UTF-8")
      scope.eval(source, scope.source_location.first, 0)
    end

    def renew(copy)
      return tell(copy.owner, :alias_method, copy.name, @first.name) if copy.owner.equal?(@first.owner)

      tell(@first.owner, :module_function, @first.name)
    end

    # `ruby2_keywords` applies only to the old code. That shows in parameters that differ for no other reason.
    def check(method)
      raise Refusal, "The definition went elsewhere." if code(method).equal?(code(@first.original))
      return if @request[:changesSignature] || method.parameters == @first.original.parameters

      raise Refusal, "The parameters differ."
    end

    def code(method) = ISEQ.of(method)

    # `method_added` hooks already ran for this method when the file loaded, so they are disabled during the block.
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
