# frozen_string_literal: true

module ChangelingRails
  # Makes and drops the databases whose names start with one prefix, over connections that Rails does not know of.
  class PostgresServer
    # Rails connects to this database to create and drop others.
    MAINTENANCE = "postgres"
    END_SESSIONS = <<~SQL
      SELECT pg_terminate_backend(pid) FROM pg_stat_get_activity(NULL) AS sessions
      WHERE pid <> pg_backend_pid() AND backend_type = 'client backend'
        AND (application_name = $1 OR datid = (SELECT oid FROM pg_database WHERE datname = $1))
    SQL

    def initialize(parameters, prefix)
      require "pg"
      @parameters = parameters
      @prefix = prefix
    end

    def connect(name)
      PG.connect(@parameters.merge(dbname: name, application_name: @prefix)).tap do |connection|
        connection.exec("SET client_min_messages = error; SET statement_timeout = 0; SET synchronous_commit = off")
      end
    end

    def drop(name) = maintain { |connection| drop_over(connection, name) }

    def copy(from, to)
      maintain do |connection|
        drop_over(connection, to)
        end_sessions(connection, from)
        connection.exec("CREATE DATABASE #{connection.quote_ident(to)} TEMPLATE #{connection.quote_ident(from)}")
      end
    end

    # A CREATE DATABASE goes on after its client is killed, so our own sessions are ended first. Each drop waits for a
    # checkpoint, so the drops run in parallel and share one.
    def drop_all
      names = maintain do |connection|
        end_sessions(connection, @prefix)
        connection.exec("SELECT datname FROM pg_database").column_values(0)
      end
      names.select { |name| name.start_with?("#{@prefix}_") }.map { |name| dropping(name) }.each(&:join)
    rescue PG::Error => e
      raise "Could not drop the databases #{@prefix}_*, so drop them by hand: #{e.message.strip}"
    end

    # Ends the sessions whose database or application has this name. The server may still be running a query for a fork
    # that was killed.
    def end_sessions(connection, name)
      sleep(0.001) until connection.exec_params(END_SESSIONS, [name]).ntuples.zero?
    end

    private

    def dropping(name)
      Thread.new do
        Thread.current.report_on_exception = false
        drop(name)
      end
    end

    def maintain
      connection = connect(MAINTENANCE)
      yield connection
    ensure
      connection&.close
    end

    def drop_over(connection, name)
      end_sessions(connection, name)
      connection.exec("DROP DATABASE IF EXISTS #{connection.quote_ident(name)}")
    end
  end
end
