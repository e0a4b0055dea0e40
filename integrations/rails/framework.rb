# frozen_string_literal: true

module ChangelingRails
  # Loads in the booted parent what Rails would load in each fork. This comes after the survey, so none of the project's
  # code may load or run in it, as it can in an `ActiveSupport.on_load` block. A rehearsal in a fork finds out.
  module Framework
    GEMS = /\A(action[a-z]+|active(job|model|record|storage|support)|railties|rails-.+|rspec-rails|rack(-.+)?|
              i18n|mail|tzinfo|globalid|loofah|nokogiri|erubi|sqlite3|pg)\z/x

    # `group` is the gem. If one of its steps will not do, the others are likely to lead to the same.
    Step = Struct.new(:group, :action)

    class << self
      # `files` are those that the tests loaded, in that order.
      def preload(files)
        steps = files.filter_map { |file| loading(file) } << Step.new("routes", -> { compile_routes })
        while (group = InFork.call { first_unsafe_group(steps) })
          steps.reject! { |step| step.group == group }
        end
        steps.each { |step| step.action.call }
      end

      private

      # Rails drops the result when a route is added.
      def compile_routes
        Rails.application.routes.router.eager_load! if defined?(ActionDispatch) && !ActionDispatch.autoload?(:Journey)
      end

      # By the real path of their folders.
      def specs
        @specs ||= Gem.loaded_specs.values.select { |spec| GEMS.match?(spec.name) }
                      .to_h { |spec| ["#{File.realpath(spec.full_gem_path)}/", spec] }
      end

      # A gem that nothing has begun to load stays so: a mutation may have removed the `require` of it.
      def loading(file)
        path = File.expand_path(file, ChangelingAgent.settings[:root])
        _, spec = specs.find { |folder, _| path.start_with?(folder) }
        Step.new(spec.name, -> { require path if begun?(spec) }) if spec
      end

      def begun?(spec)
        (@begun ||= {})[spec.name] ||= $LOADED_FEATURES.any? { |feature| feature.start_with?(spec.full_gem_path) }
      end

      # The group of the first step that fails, or that gets to the project's code.
      def first_unsafe_group(steps)
        reached_project = false
        ChangelingAgent::Probes.start
        ChangelingAgent::Observer.listen { |name| reached_project ||= projects?(name) }
        steps.find do |step|
          step.action.call
          reached_project || ChangelingAgent::Probes.hit?
        rescue Exception
          true
        end&.group
      end

      # A vendored bundle lies in the project too.
      def projects?(name)
        return true if ChangelingAgent.settings[:sources].value?(name)

        path = File.expand_path(name, ChangelingAgent.settings[:root])
        !name.start_with?("/") && Gem.path.none? { |folder| path.start_with?("#{folder}/") }
      end
    end
  end
end
