# frozen_string_literal: true

require_relative "isolation"
require_relative "compatibility"
require_relative "fixtures"
require_relative "warm_up"
require_relative "error_pages"
require_relative "framework"
require_relative "fork_point"

# Registers the Rails support with the agent's hooks. Each module that it calls gives the reason for its step.
module ChangelingRails
  hooks = ChangelingAgent::Hooks

  hooks.on(:before_boot) { ChangelingDatabases::Openings.patch("ActionDispatch::ExceptionWrapper", ErrorPages) }
  hooks.on(:after_boot) { Compatibility.check }
  hooks.on(:after_boot) { WarmUp.call }
  hooks.on(:before_forks) { |files| Framework.preload(files) }
  hooks.on(:before_fork) { ForkPoint.refresh }
  hooks.on(:before_tests) { Fixtures.watch_for_writes }
end
