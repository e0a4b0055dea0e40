# frozen_string_literal: true

begin
  require "test/unit"
rescue LoadError
  raise ChangelingAgent::Refusal,
        "Test::Unit is not installed. Add test-unit to the Gemfile, or run `gem install test-unit`."
end

require "test/unit/autorunner"
require "test/unit/ui/testrunnermediator"
require_relative "../support/shape"
require_relative "../xunit/xunit"

module ChangelingAgent
  Shape.check("test-unit", *%w[
    TestCase::DESCENDANTS TestCase::STARTED_OBJECT TestCase::FINISHED_OBJECT TestCase#local_name TestResult::FAULT
    TestSuite#run TestSuite#tests AutoRunner.need_auto_run= AutoRunner#prepare AutoRunner#process_args
    UI::TestRunnerMediator#run UI::TestRunnerMediator#add_listener
  ].map { |part| "Test::Unit::#{part}" })

  XUnit.offer_cover(Test::Unit::TestCase)

  # Test::Unit also calls pending tests, omissions and notifications "faults", but only these two fail a run.
  FAILURES = [Test::Unit::Failure, Test::Unit::Error].freeze
end
