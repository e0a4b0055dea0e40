# frozen_string_literal: true

module ChangelingRails
  # What is prepended to Rails' classes. Each goes in as its class is first opened, so nothing loads sooner for it.
  module Patches
    module Application
      def initialize!(...)
        Patches.require_test_environment
        super
      end
    end

    module Configurations
      def initialize(...)
        super
        Compatibility.check_configs if defined?(ChangelingRails::Compatibility) # Only the agent loads the checks.
        Databases.redirect(configurations.select { |config| config.env_name == "test" })
      end
    end

    module Pool
      def new_connection
        Patches.require_test_environment
        Databases.admit(db_config)
        super
      end
    end

    # A fork drops its pools, to keep off its parent's connections. Where there are none, that only loses work.
    module PoolConfig
      def discard_pool! = (super if !defined?(@pool) || @pool&.connected?)
    end

    TARGETS = {
      "Rails::Application" => Application,
      "ActiveRecord::DatabaseConfigurations" => Configurations,
      "ActiveRecord::ConnectionAdapters::ConnectionPool" => Pool,
      "ActiveRecord::ConnectionAdapters::PoolConfig" => PoolConfig
    }.freeze
    NAME = Module.instance_method(:name)

    class << self
      def install
        TARGETS.each { |name, patch| when_opened(name) { |target| target.prepend(patch) } }
        TracePoint.trace(:class) { |opening| @waiting.delete(NAME.bind_call(opening.self))&.call(opening.self) }
      end

      def when_opened(name, &action) = (@waiting ||= {})[name] = action

      def require_test_environment
        return if !defined?(Rails.env) || Rails.env == "test"

        raise ChangelingRails.refusal(
          "The application is starting in the #{Rails.env} environment, and Changeling runs only in test.\n" \
          "Remove what sets RAILS_ENV or Rails.env to #{Rails.env}."
        )
      end
    end
  end
end
