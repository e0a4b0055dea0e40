# frozen_string_literal: true

module ChangelingRails
  # Loads in the booted parent the parts of Rails that each fork would otherwise load. This happens after the survey, so
  # it must not load or run any of the project's code, as an `ActiveSupport.on_load` block could. We try the steps in a
  # fork first, and leave out those that do.
  module Framework
    GEMS = /\A(action[a-z]+|active(job|model|record|storage|support)|railties|rails-.+|rspec-rails|rack(-.+)?|
              i18n|mail|tzinfo|globalid|loofah|nokogiri|erubi|sqlite3|pg)\z/x

    # `group` is the gem's name. If one step of a gem is unsafe, the others probably are too, so all are left out.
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

      # This is safe to do early, because Rails drops the compiled routes when a route is added.
      def compile_routes
        Rails.application.routes.router.eager_load! if defined?(ActionDispatch) && !ActionDispatch.autoload?(:Journey)
      end

      # Returns the specs of the GEMS that are in use, keyed by the real path of their folders.
      def specs
        @specs ||= Gem.loaded_specs.values.select { |spec| GEMS.match?(spec.name) }
                      .to_h { |spec| ["#{File.realpath(spec.full_gem_path)}/", spec] }
      end

      # A mutation may have removed the `require` of a gem. So a step does nothing unless a part of its gem has loaded.
      def loading(file)
        path = File.expand_path(file, ChangelingAgent.settings[:root])
        _, spec = specs.find { |folder, _| path.start_with?(folder) }
        Step.new(spec.name, -> { require path if begun?(spec) }) if spec
      end

      def begun?(spec)
        (@begun ||= {})[spec.name] ||= $LOADED_FEATURES.any? { |feature| feature.start_with?(spec.full_gem_path) }
      end

      # Returns the group of the first step that raises, or that loads or runs the project's code.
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

      # Whether a file is the project's own. The gems of a vendored bundle are inside its folder too, but do not count.
      def projects?(name)
        return true if ChangelingAgent.settings[:sources].value?(name)

        path = File.expand_path(name, ChangelingAgent.settings[:root])
        !name.start_with?("/") && Gem.path.none? { |folder| path.start_with?("#{folder}/") }
      end
    end
  end
end
