# frozen_string_literal: true

# The plain test command: `ruby main.rb FOLDER`, with the PlainSettings of src/run/audit/plain.ts. The framework's own
# runner loads the project from disk and runs the tests. Of the agent, only the file guard is here.
%w[base watch boot].each { |name| require_relative "../agent/#{name}" }
require_relative "witness"

ChangelingAgent.start(ARGV.shift)
settings = ChangelingAgent.settings

if settings[:guard]
  ChangelingAgent::FileHooks.install
  ChangelingAgent::Guard.free("#{settings[:copy]}/")
  ChangelingAgent::Guard.arm(Process.pid) if ChangelingAgent.knowledge
end

if settings[:bundled]
  require "bundler"
  Bundler::Definition.no_lock = true # A Gemfile can lie outside the copy.
  Bundler.ui.silence { Bundler.setup }
end
$LOAD_PATH.unshift(*settings[:includes])

require settings[:integration]
settings[:requires].each { |feature| require feature }
ChangelingAgent::Plain.start(settings[:arguments], settings[:seed])
