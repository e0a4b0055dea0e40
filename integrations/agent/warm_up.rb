# frozen_string_literal: true

module ChangelingAgent
  # After the survey, a parent does once what each of its forks would otherwise do. It runs none of the project's own
  # files, as that could change a verdict.
  module WarmUp
    class << self
      def booted(integration)
        files = knowledge[:lazyFiles]
        integration.warm_up(files)
        Hooks.run(:before_forks, files)
        Autoloads.preload(files)
        SharedState.current
        Probes.count_in_hash unless knowledge[:hitsElsewhere]
      end

      def paused
        files = knowledge.values_at(:bootFiles, :lazyFiles).flatten
        load_libraries(files) if Boot.integration
        Precompiled.expect(knowledge[:bootFiles]) if knowledge[:precompiles]
        Probes.count_in_hash unless knowledge[:hitsElsewhere]
      end

      private

      def knowledge = ChangelingAgent.knowledge

      def load_libraries(files)
        require_libraries
        Boot.integration.warm_up(files)
        # In the midst of Rails' boot, an early load would change the order of its initializers.
        Autoloads.preload(knowledge[:lazyFiles]) unless defined?(ChangelingRails)
      end

      # A gem that extends the project would load its files out of turn. The parent then refuses to fork.
      def require_libraries
        Observer.listen { |name| raise Refusal, "A library loads #{name}." unless INSTALLED.match?(name) }
        resolving { knowledge[:libraries].each { |name| require name } }
        Observer.listen
      end

      # With no Gemfile, RubyGems puts off the choice between the versions of a gem's dependency, and until then each
      # `require` searches all gems. If our early loads leave such a choice open, we make it, as a gem's command does.
      def resolving
        return yield unless defined?(Gem::Specification)

        before = Gem::Specification.unresolved_deps.keys
        yield
        finish_resolve if (Gem::Specification.unresolved_deps.keys - before).any?
      end

      def finish_resolve
        Gem.finish_resolve
      rescue Gem::Exception, Gem::LoadError
        nil # RubyGems then chooses when a file is required, as usual.
      end
    end
  end
end
