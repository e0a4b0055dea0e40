# frozen_string_literal: true

module ChangelingRails
  # Loads the fixtures once for all forks. Rails remembers which it has loaded, so a fork's first test skips that work.
  module Fixtures
    READING = /\A\s*(SELECT|SHOW|SET|BEGIN|COMMIT|ROLLBACK|PRAGMA)\b/i
    INTERNALS = %w[TestFixtures#load_fixtures FixtureSet.create_fixtures FixtureSet.reset_cache
                   FixtureSet.default_fixture_model_name].map { |part| "ActiveRecord::#{part}" }.freeze

    # Prepended to ActiveRecord::TestFixtures, to stop watching for writes once the first test asks for its fixtures.
    module FirstUse
      private

      def load_fixtures(...)
        Fixtures.stop_watching
        super
      end
    end

    class << self
      def loaded? = !@arguments.nil?

      # Loads the fixtures only if all tests that use fixtures use the same ones, as any of them would then do it first.
      def load_shared
        choices = test_classes.map { |tests| arguments_of(tests) }.uniq
        return unless choices.size == 1 && ChangelingAgent::Shape.present?(*INTERNALS)

        choices.first.then { |_, names, classes| load_models(names - classes.keys) }
        ActiveRecord::TestFixtures.prepend(FirstUse)
        insert(choices.first)
      end

      def reload = insert(@arguments)

      def forget
        @arguments = nil
        ActiveRecord::FixtureSet.reset_cache
      end

      # A hook that runs before the first test may empty or fill the tables, and Rails would normally load the fixtures
      # after that. So after any write, we make Rails forget that they are loaded.
      def watch_for_writes
        return unless loaded?

        @watch = ActiveSupport::Notifications.subscribe("sql.active_record") do |*, query|
          forget unless READING.match?(query[:sql].b)
        end
      end

      def stop_watching = @watch &&= ActiveSupport::Notifications.unsubscribe(@watch).then { nil }

      private

      def test_classes
        return [] if !defined?(ActiveRecord) || ActiveRecord.autoload?(:TestFixtures)

        fixtures = ActiveRecord::TestFixtures
        ObjectSpace.each_object(Class).select do |tests|
          fixtures > tests && !tests.singleton_class? && tests.fixture_table_names.any?
        end
      end

      def arguments_of(tests)
        paths = tests.respond_to?(:fixture_paths) ? tests.fixture_paths : [tests.fixture_path]
        [paths.map { |path| path.to_s.chomp("/") }.uniq, tests.fixture_table_names, tests.fixture_class_names]
      end

      # A parent may pause at one of these model files. They load before any row is inserted, so that such a parent
      # holds no open connection and no timestamps that grow stale.
      def load_models(names)
        names.each { |name| ActiveRecord::FixtureSet.default_fixture_model_name(name).safe_constantize }
      end

      def insert(arguments)
        ActiveRecord::FixtureSet.reset_cache
        paths, names, classes = arguments
        ActiveRecord::FixtureSet.create_fixtures(paths.one? ? paths.first : paths, names, classes.dup)
        @arguments = arguments
      end
    end
  end
end
