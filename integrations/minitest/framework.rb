# frozen_string_literal: true

begin
  require "minitest"
rescue LoadError
  raise ChangelingAgent::Refusal,
        "Minitest 5 or later is not installed. Add minitest to the Gemfile, or run `gem install minitest`."
end

require_relative "../support/shape"
require_relative "../xunit/xunit"

module ChangelingAgent
  # Minitest 6 renamed the methods that run a class and a test.
  MINITEST_6 = Minitest::Runnable.respond_to?(:run_suite)

  Shape.check("minitest", "Minitest::Test", "Minitest::AbstractReporter", "Minitest.init_plugins", "Minitest.reporter",
              "Minitest::Runnable.runnables", "Minitest::Runnable.runnable_methods")

  XUnit.offer_cover(Minitest::Test)
end
