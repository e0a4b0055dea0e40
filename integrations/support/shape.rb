# frozen_string_literal: true

module ChangelingAgent
  # Checks that a gem has the internals that our patches override or call. Each part is given as one of these:
  #
  #   "Minitest::Test"                 a constant
  #   "Minitest::Runnable.run"         a class method
  #   "Minitest::Assertions#assert"    an instance method
  #   [Minitest, :@@installed_at_exit] a class variable, or an instance variable of that object
  module Shape
    class << self
      # For a patch that verdicts depend on. Raises a Refusal unless the gem has all the parts.
      def check(gem, *parts) = refuse(gem, parts.reject { |part| part?(part) }.map { |part| label(part) })

      # For a patch that only saves time, and can be left out.
      def present?(*parts) = parts.all? { |part| part?(part) }

      # For a patch that was prepended before its class had any methods. Raises a Refusal unless the patch is in place
      # and each of its methods overrides one of the class.
      def check_patch(gem, class_name, patch)
        target = constant(class_name)
        names = patch.instance_methods(false) + patch.private_instance_methods(false)
        missing = names.reject { |name| target&.include?(patch) && overrides?(target, patch, name) }
        refuse(gem, missing.map { |name| "#{class_name}##{name}" })
      end

      # Returns nil if there is no such constant. It never calls `const_missing`, which RSpec uses to load its gems.
      def constant(path)
        path.split("::").inject(Object) do |owner, name|
          owner.const_get(name, false) if owner&.const_defined?(name, false)
        end
      end

      private

      def part?(part)
        return variable?(*part) if part.is_a?(Array)

        path, separator, name = part.partition(/[.#]/)
        owner = constant(path) or return false
        return true if separator.empty?

        owner = owner.singleton_class if separator == "."
        owner.method_defined?(name) || owner.private_method_defined?(name)
      end

      def variable?(owner, name)
        name.start_with?("@@") ? owner.class_variable_defined?(name) : owner.instance_variable_defined?(name)
      end

      def overrides?(target, patch, name)
        method = target.instance_method(name)
        method = method.super_method until method.nil? || method.owner.equal?(patch)
        !method&.super_method.nil?
      end

      def label(part)
        return part unless part.is_a?(Array)

        owner, name = part
        "#{name} in #{Module === owner ? owner : owner.class}"
      end

      def refuse(gem, missing)
        return if missing.empty?

        version = Gem.loaded_specs[gem]&.version || "(unknown version)"
        raise Refusal, "Changeling cannot work with #{gem} #{version}: it relies on #{missing.join(', ')}, which it " \
                       "could not find or patch.\nUse a version of #{gem} that docs/frameworks.md lists, or update " \
                       "Changeling."
      end
    end
  end
end
