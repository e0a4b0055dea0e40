# frozen_string_literal: true

module ChangelingRails
  # Does at the end of the boot what the first test of every fork would do. That may load and run the project's code,
  # so it belongs to the boot, where the survey sees it. A boot without probes is the reference, and goes without.
  module WarmUp
    class << self
      def call
        return if !shortcuts? || Databases.pools.empty?

        Databases.all.each(&:provide)
        load_fixtures
        return if trial&.mutates?

        Databases.pools.each { |pool| attempt { cache_schema(pool) } }
        ActiveRecord::Base.descendants.each { |model| attempt { prepare(model) } }
      end

      private

      # Nil in the booted parent.
      def trial = ChangelingAgent::Trial.current

      def shortcuts? = trial ? trial.takes_shortcuts? : ChangelingAgent.settings[:probed]

      # What a mutation breaks here would have failed the first test.
      def load_fixtures
        Fixtures.load_shared
      rescue StandardError, ScriptError
        raise if trial&.mutates?

        Fixtures.forget
      end

      def cache_schema(pool)
        pool.with_connection do |connection|
          connection.data_sources.each { |table| connection.schema_cache.add(table) }
        end
      end

      def prepare(model)
        model.define_attribute_methods if !model.abstract_class? && model.table_exists?
      end

      # A test that needs it will meet the same error.
      def attempt
        yield
      rescue StandardError
        nil
      end
    end
  end
end
