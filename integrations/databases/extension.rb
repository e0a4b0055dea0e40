# frozen_string_literal: true

require_relative "stand_ins"

# Registers the stand-ins with the agent's hooks. docs/databases.md says what they are for.
module ChangelingDatabases
  hooks = ChangelingAgent::Hooks

  hooks.on(:before_boot) { StandIns.start }
  hooks.on(:after_boot) { Copies.provide_known }
  hooks.on(:parent_ready) { StandIns.close }
  hooks.on(:parent_ready) { Connections.parent = Process.pid }
  hooks.on(:before_fork) { StandIns.reset }
  # Once a batch has closed its connections, the parent can reset the database as it does for any fork. That spares
  # a new batch, which in Rails costs as much as thirty tests.
  hooks.on(:between_mutations) { StandIns.disconnect }
  hooks.on(:left_in_batch) { "an SQLite database" if Sqlite.changed? }
end
