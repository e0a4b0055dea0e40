# frozen_string_literal: true

require_relative "../support/shape"

module ChangelingRails
  # Refuses a Rails in which our patches would not work, as mutated code could then reach the user's own database. The
  # patches are prepended while their classes are still empty, so they can be checked only later.
  module Compatibility
    Shape = ChangelingAgent::Shape
    DATABASE_PATCHES = Patches::TARGETS.select { |_, patch| [Patches::Configurations, Patches::Pool].include?(patch) }
    CONFIG_METHODS = ["#configurations", "::HashConfig#_database=", "::HashConfig#database_tasks?"]
                     .map { |part| "ActiveRecord::DatabaseConfigurations#{part}" }.freeze

    class << self
      # Runs after the boot. If Active Record has not loaded by then, it is checked when it does.
      def check
        Shape.check_patch("railties", "Rails::Application", Patches::Application) if defined?(Rails.application)
        ActiveSupport.on_load(:active_record) { Compatibility.check_active_record } if defined?(ActiveSupport.on_load)
      end

      def check_active_record
        DATABASE_PATCHES.each do |name, patch|
          Shape.check_patch("activerecord", name, patch) unless not_loaded_yet?(name)
        end
      end

      # Runs during the boot, just before these methods are first called.
      def check_configs = Shape.check("activerecord", *CONFIG_METHODS)

      private

      # A class that still waits to be autoloaded gets its patch when it is opened.
      def not_loaded_yet?(name)
        outer, _, last = name.rpartition("::")
        Shape.constant(outer)&.autoload?(last)
      end
    end
  end
end
