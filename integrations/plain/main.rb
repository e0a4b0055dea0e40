# frozen_string_literal: true

# `ruby main.rb FOLDER` runs the tests as the plain test command would. FOLDER is an agent's folder. The framework's own
# runner loads the project from disk and runs the tests, with no probe, no fork and no swap.
%w[base boot process_tree].each { |name| require_relative "../agent/#{name}" }
require_relative "results"

ChangelingAgent.start(ARGV.shift)
settings = ChangelingAgent.settings

ChangelingAgent::Boot.set_up
require File.join(File.dirname(settings[:integration]), "plain.rb")
settings[:requires].each { |feature| require feature }
ChangelingAgent::Plain.start(settings[:arguments], settings[:seed])
