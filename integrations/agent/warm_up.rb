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
        Precompiled.expect(files) if knowledge[:precompiles]
        SharedState.current
      end

      def paused
        files = knowledge.values_at(:bootFiles, :lazyFiles).flatten
        load_libraries(files) if Boot.integration
        Precompiled.expect(files) if knowledge[:precompiles]
      end

      private

      def knowledge = ChangelingAgent.knowledge

      def load_libraries(files)
        knowledge[:libraries].each { |name| require name if of_ruby?(name, files) }
        Boot.integration.warm_up(files)
        # In the midst of Rails' boot, an early load would change the order of its initializers.
        Autoloads.preload(knowledge[:lazyFiles]) if ChangelingAgent.settings[:extensions].empty?
      end

      # Whether the name leads to an installed library that the survey saw loading. The load path may change later in
      # the boot, and the project may have a file of the same name.
      def of_ruby?(library, files)
        _, path = $LOAD_PATH.resolve_feature_path(library)
        path && INSTALLED.match?(path) && files.include?(Real.realpath(path))
      end
    end
  end
end
