# frozen_string_literal: true

# The agent: `ruby main.rb JOB_FOLDER`. It uses Ruby's core alone. Even `set` or `json` would clash with a locked
# version, or hide a `require` that a mutation removed.
%w[base channel watch boot agent parent huge_pages process_tree progress deadline supervisor trial recorder sites swap]
  .each { |name| require_relative name }

ChangelingAgent.start(ARGV.shift)
ChangelingAgent::Watch.install

# `Agent#serve` returns only in a fork, with what that fork is to become: a parent, or a trial that boots for itself.
ChangelingAgent::Agent.new(ChangelingAgent::Channel.new(IO.for_fd(3), IO.for_fd(4))).serve.call
