# frozen_string_literal: true

# The agent: `ruby main.rb FOLDER`, started inside its sandbox by integrations/sandbox/main.rb. It uses Ruby's core
# alone. Even `set` or `json` would clash with a locked version, or hide a `require` that a mutation removed.
%w[base channel probes observer boot agent view parent huge_pages process_tree progress deadline supervisor trial
   recorder sites swap autoloads].each { |name| require_relative name }

ChangelingAgent.start(ARGV.shift)
ChangelingAgent::Progress.open
ChangelingAgent::Observer.start

# `Agent#serve` returns only in a fork, with what that fork is to become: a parent, or a trial that boots for itself.
ChangelingAgent::Agent.new(ChangelingAgent::Channel.new(IO.for_fd(3), IO.for_fd(4))).serve.call
