# frozen_string_literal: true

# `ruby keeper.rb FOLDER COMMAND…` holds one plain test command to its limits, and leaves nothing of it behind. It ends
# the command when its own input closes, which it does even if Changeling is killed.
%w[base loader process_tree].each { |name| require_relative "../agent/#{name}" }

module ChangelingAgent
  # Counts the time that the command computes or sleeps, but not the time that it waits for a core.
  class Keeper
    INTERVAL = 0.05

    # The limits are `ms` and `mb`. Without them, it is only measured.
    def initialize(limits)
      @limits = limits
      @idle = @cpu = @peak = 0
    end

    def call(command)
      ProcessTree.adopt_orphans
      pid = spawn(*command, **options)
      ending = watch(pid, Process.detach(pid))
      ProcessTree.kill_group(pid)
      ProcessTree.end_children
      Notes.add("ended", ending, [@cpu, Process.times.then { _1.cutime + _1.cstime }].max + @idle, @peak >> 20)
    end

    private

    def options
      output = ChangelingAgent.settings[:explain] ? ["#{ChangelingAgent.folder}/output", "w"] : File::NULL
      # Memory is looked at only now and then. This stops one huge allocation, and allows for unused maps.
      data = @limits[:mb] && ProcessTree::PROC ? [@limits[:mb] << 22, Process.getrlimit(:DATA).first].min : nil
      { pgroup: true, in: File::NULL, %i[out err] => output, rlimit_core: 0, rlimit_data: data }.compact
    end

    def watch(pid, waiter)
      until waiter.join(INTERVAL)
        return "abandoned" if STDIN.read_nonblock(1, exception: false).nil?

        measure(ProcessTree.usage(pid))
        return "timeout" if @limits[:ms] && (@cpu + @idle) * 1000 > @limits[:ms]
        return "memory" if @limits[:mb] && @peak > @limits[:mb] << 20
      end
      status = waiter.value
      status.signaled? ? "signal #{Signal.signame(status.termsig)}" : "exit status #{status.exitstatus}"
    end

    def measure(usage)
      @idle += INTERVAL unless usage.runnable
      @cpu = [@cpu, usage.cpu].max
      @peak = [@peak, usage.memory].max
    end
  end
end

ChangelingAgent.start(ARGV.shift)
ChangelingAgent::Keeper.new(ChangelingAgent.settings[:limits]).call(ARGV)
