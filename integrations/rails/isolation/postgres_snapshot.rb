# frozen_string_literal: true

require_relative "postgres_tables"

module ChangelingRails
  # What a PostgreSQL database holds at one moment. Going back to it costs as little as the changes since allow: most
  # forks commit nothing, some commit rows, and only for a changed schema is the whole database copied.
  class PostgresSnapshot
    # `template` is a database with the schema. `spare` is a free name, for where that is not enough to go back to.
    def initialize(server, name, template:, spare:)
      @server = server
      @name = name
      @backup = template
      @spare = spare
      @backup_schema = connected(template) { @tables.schema }
    end

    def take
      reconnect(@name)
      before = @stamps
      @schema = @tables.schema
      @contents = @tables.contents
      @sequences = @tables.sequences
      @stamps = @tables.stamps
      return back_up unless @tables.writable? && @schema == @backup_schema

      rewrite(changed_since(before)) if before
    end

    def restore
      return if rewind

      replace(@backup, @name)
      rewind or raise ChangelingRails.refusal("Could not restore the database #{@name}.")
    end

    private

    def changed_since(stamps) = (@tables.stamps.to_a - stamps.to_a).map(&:first)

    # No rollback turns back a sequence.
    def rewind
      @server.end_sessions(@tables.connection, @name)
      return false unless @tables.schema == @schema

      rewrite(changed_since(@stamps))
      @tables.connection.exec(@sequences)
    rescue PG::Error
      false
    end

    def rewrite(tables)
      return if tables.empty?

      @tables.rewrite(tables, @contents)
      @stamps = @tables.stamps
    end

    def back_up
      replace(@name, @spare)
      @backup = @spare
      @backup_schema = @schema
    end

    def replace(from, to)
      disconnect
      @server.copy(from, to)
      reconnect(@name)
    end

    def connected(name)
      reconnect(name)
      yield
    ensure
      disconnect
    end

    def reconnect(name)
      disconnect
      @tables = PostgresTables.new(@server.connect(name))
    end

    def disconnect
      @tables&.connection&.close
      @tables = nil
    end
  end
end
