# frozen_string_literal: true

require_relative "helper"

class DeadlineTest < AgentTest
  PER_STEP = { factor: 2, cpu: 100, idle: 500 }.freeze

  def setup
    @real_now = Real.method(:now)
    clock = @clock = [0.0]
    Real.define_singleton_method(:now) { clock.first }
  end

  def teardown = Real.define_singleton_method(:now, @real_now)

  def test_a_step_may_compute_for_its_usual_time_by_the_factor_plus_the_allowance
    start(PER_STEP)
    assert_nil poll(cpu: 0.29)
    assert_equal 300, poll(cpu: 0.31)
  end

  def test_sleep_has_its_own_allowance
    start(PER_STEP)
    assert_equal [nil, nil, 700], Array.new(3) { poll(after: 0.25, runnable: false) }
  end

  def test_waiting_for_a_core_does_not_count
    start(PER_STEP)
    assert_equal [nil], Array.new(100) { poll(after: 0.25) }.uniq
  end

  def test_a_pause_of_the_machine_counts_as_two_intervals
    start(PER_STEP)
    assert_nil poll(after: 60, runnable: false)
    assert_equal 700, poll(after: 0.25, runnable: false)
  end

  def test_each_step_starts_from_zero
    start(PER_STEP)
    assert_nil poll(cpu: 0.25)
    assert_nil poll(cpu: 0.25, number: 2)
    assert_nil poll(cpu: 0.5, number: 2)
    assert_equal 300, poll(cpu: 0.6, number: 2)
  end

  def test_a_total_limit_spans_the_tests_and_replaces_their_own
    start(PER_STEP.merge(total: 1000))
    assert_nil poll(cpu: 0.9)
    assert_equal 1000, poll(cpu: 1.1, number: 2)
  end

  def test_the_boot_keeps_its_own_limit_under_a_total_one
    start(PER_STEP.merge(total: 1000), test: Progress::BOOT)
    assert_equal 300, poll(cpu: 0.4, test: Progress::BOOT)
  end

  def test_without_limits_time_never_runs_out
    start({})
    assert_nil poll(cpu: 1000)
  end

  private

  def start(limits, **step)
    @deadline = Deadline.new(limits, 0.25)
    assert_nil poll(**step)
  end

  # Every step took 100 ms unmutated.
  def poll(after: 0, cpu: 0, runnable: true, number: 1, test: 0)
    @clock[0] += after
    @deadline.passed(Progress::Step.new(1, number, test, 100), ProcessTree::Usage.new(cpu, 0, runnable))
  end
end
