# frozen_string_literal: true

require_relative "helper"
require_relative "../../integrations/sandbox/call_filter"

# Before Linux 6.12, Landlock cannot keep signals inside a job, and this filter does. A newer kernel never gets here.
class CallFilterTest < Minitest::Test
  SIGNALS = <<~RUBY
    own = spawn("sleep", "30", pgroup: true)
    outsider = Integer(ARGV[0])
    results = [[0, outsider], [15, outsider], [15, -outsider], ["CONT", own], [15, -own]].map do |signal, target|
      Process.kill(signal, target) && "sent"
    rescue Errno::EPERM
      "denied"
    end
    print results.join(" ")
  RUBY

  def test_lets_a_signal_reach_the_job_alone
    skip "It needs Linux." unless ChangelingAgent::Linux::MACHINE
    outsider = spawn("sleep", "30", pgroup: true)
    reader, writer = IO.pipe
    Process.wait(fork { supervise([RbConfig.ruby, "--disable=gems", "-e", SIGNALS, outsider.to_s], writer) })
    writer.close
    assert_equal "sent denied denied sent sent", reader.read
  ensure
    Process.kill("KILL", outsider) && Process.wait(outsider) if outsider
  end

  private

  def supervise(command, output)
    filter = ChangelingAgent::CallFilter.new([], signals: true)
    pid = Thread.new do
      ChangelingAgent::Linux.call(:prctl, 38, 1, 0, 0, 0) # PR_SET_NO_NEW_PRIVS
      filter.install
      spawn(*command, out: output)
    end.value
    filter.answer(0.02) until Process.wait(pid, Process::WNOHANG)
  ensure
    exit!(0)
  end
end
