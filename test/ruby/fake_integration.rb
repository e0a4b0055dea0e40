# frozen_string_literal: true

# An integration whose tests are lambdas, by id. A test passes if its lambda returns a truthy value.
class FakeIntegration
  # `ran` has the id of each test that ran, in order.
  attr_reader :ran

  def initialize(tests, hook_error = nil)
    @tests = tests
    @hook_error = hook_error
    @ran = []
  end

  def ids = @tests.keys

  def suite
    yield
    @hook_error
  end

  def run(indices, listener)
    indices.each do |index|
      break if listener.stop?

      id = ids.fetch(index)
      @ran << id
      listener.started(index)
      listener.finished(index, @tests[id].call) { "#{id} failed" }
    end
  end
end
