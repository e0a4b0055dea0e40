# frozen_string_literal: true

module ChangelingAgent
  # Finds, in the booted process, the methods that can be swapped with the same effect as loading a changed file.
  module Sites
    # A site is one `def` or `define_method` in the source, with a binding for each time that it ran. `definitions` has
    # an Entry for the method that each run defined, and `copies` for its aliases and the like.
    Site = Struct.new(:bindings, :frozen_literals, :definitions, :copies)
    Entry = Struct.new(:owner, :name, :visibility, :original)

    # A project's classes may override these methods, so we call Module's own.
    ASK = %i[instance_method public_instance_methods protected_instance_methods private_instance_methods frozen?
             singleton_class singleton_class? ancestors].to_h { |name| [name, Module.instance_method(name)] }.freeze

    class << self
      # Finds the sites that can be swapped, and returns their probe numbers.
      def examine
        places = @scopes.group_by { |_, (bindings, _)| bindings.first.source_location }
        places.select! { |(path, _), sites| sites.size == 1 && path == Real.realpath(path) }
        stored_methods.each { |method| places.delete(method.source_location) } unless places.empty?
        @sites = sites_at(places)
        @sites.keys
      end

      def fetch(probe) = @sites.fetch(probe)

      def ask(owner, question, *arguments) = ASK.fetch(question).bind_call(owner, *arguments)

      # Returns the module's own method of that name, skipping those of prepended modules.
      def own_method(owner, name)
        method = first = ask(owner, :instance_method, name)
        method = method.super_method until method.nil? || method.owner.equal?(owner)
        method || first
      rescue NameError
        nil
      end

      private

      # A Method object, such as a memoizer or a signature checker holds, would still run the old code after a swap.
      def stored_methods
        GC.start
        ObjectSpace.each_object(Method).to_a + ObjectSpace.each_object(UnboundMethod).to_a
      end

      def sites_at(places)
        entries_at(places).filter_map do |place, entries|
          probe, (bindings, frozen) = places[place].first
          site = Site.new(bindings, frozen, *split(entries, bindings.size))
          [probe, site] if replaceable?(site)
        end.to_h
      end

      def entries_at(places)
        return {} if places.empty?

        modules.flat_map { |owner| entries_of(owner, places) }.group_by { |entry| entry.original.source_location }
      end

      def modules
        all = ObjectSpace.each_object(Module).to_a
        singletons = all.reject { |owner| ask(owner, :singleton_class?) }.map { |owner| ask(owner, :singleton_class) }
        (all + singletons).each_with_object({}.compare_by_identity) { |owner, seen| seen[owner] = true }.keys
      end

      def entries_of(owner, places)
        %i[public protected private].flat_map do |visibility|
          ask(owner, :"#{visibility}_instance_methods", false).filter_map do |name|
            method = own_method(owner, name)
            Entry.new(owner, name, visibility, method) if method && places.key?(method.source_location)
          end
        end
      end

      # Returns the definitions, and then the copies. A class can have an entry of its own for a method that it
      # inherits, as after `public :name`. So among entries of the original name, the first ancestors count.
      def split(entries, count)
        named = entries.select { |entry| entry.name == entry.original.original_name }
        definitions = named.min_by(count) { |entry| ask(entry.owner, :ancestors).size }
        [definitions, entries.reject { |entry| definitions.any? { _1.equal?(entry) } }]
      end

      # Where a site has defined several methods, a copy could be of any that has the copy's original name.
      def replaceable?(site)
        names = site.definitions.map(&:name)
        site.definitions.size == site.bindings.size &&
          site.copies.all? { |copy| names.count(copy.original.original_name) == 1 } &&
          (site.definitions + site.copies).none? { |entry| ask(entry.owner, :frozen?) }
      end
    end
  end
end
