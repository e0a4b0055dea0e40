# frozen_string_literal: true

require_relative "database"

module ChangelingRails
  # A file in the place's folder. So is one that was to be in memory, which would not outlast a fork.
  class Sqlite < Database
    IN_MEMORY = /\A(file:)?:memory:|\Afile:.*\bmode=memory\b/

    class << self
      def address(config)
        return [:memory, config.name, config.database] if IN_MEMORY.match?(config.database.to_s)

        [:sqlite, File.expand_path(config.database.to_s, (Rails.root if defined?(Rails.root)))]
      end

      # Of those that config/database.yml does not list, one that is read-only or temporary is safe to open.
      def allow_unlisted(config)
        return true if config.configuration_hash[:readonly]

        @unlisted = @unlisted.to_i + 1
        file = Isolation.path(Isolation::OWN, "memory-#{Process.pid}-#{@unlisted}")
        config._database = file if address(config).first == :memory
        require "tmpdir"
        path = address(config).last
        path.start_with?("#{Isolation.scratch}/", "#{Dir.tmpdir}/") && !path.start_with?("#{Rails.root}/")
      end
    end

    def save = nil

    def restore = nil

    private

    def name_at(place) = file_at(place)

    def clear_template = remove_files("templates")

    def copy_template
      remove_files(Isolation::OWN)
      IO.copy_stream(file_at("templates"), file_at(Isolation::OWN))
    end

    def remove_files(place) = ["", "-wal", "-shm", "-journal"].each { |part| Files.remove(file_at(place) + part) }
  end
end
