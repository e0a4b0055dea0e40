# frozen_string_literal: true

module ChangelingAgent
  # Forks for a request, enforces the limits of time and memory, and then ends the fork and all that it started.
  class Supervisor
    INTERVAL = 0.05
    # Seconds to wait for a fork to exit. Deep in a recursion, it takes a tenth of a second to handle a signal.
    GRACE_PERIOD = 0.5
    # Garbage collection in a fork copies every page of its parent, so it stays off until the fork has grown this much.
    GARBAGE = 128 << 20

    # A fork writes one of these when its request is done. With the second, it is a batch that can take another.
    DONE = "."
    WAITING = ","

    # Nothing is sent on `channel` while a fork runs, so it is readable only when the other side is gone.
    def initialize(channel)
      @requests = channel.input
    end

    def waiting? = @waiting

    # In a new fork, this yields a Trial and must not return. In the caller, it returns an Ending (protocol.ts).
    def call(request, &)
      @limits = request[:limits]
      @others = ProcessTree.children - [@pid] unless waiting?
      waiting? ? @fork.write(request) : start(request, &)
      @waiting = false
      ending = watch
      end_fork unless waiting?
      ending.merge(test: Progress.read.test, notes: Notes.take).tap { Progress.clear }
    end

    def end_fork
      ProcessTree.kill_group(@pid)
      ProcessTree.signal("KILL", @pid) && exited(0) unless @status
      @fork.close
      ProcessTree.end_children(except: @others)
      @waiting = false
    end

    private

    def start(request)
      seed = Random.seed
      @status = @collecting = nil
      # `GC.disable` finishes a collection that is under way. Otherwise each fork would have to finish it.
      GC.enable unless GC.disable
      @fork, theirs = Channel.pair
      @done = @fork.input
      @pid = Real.fork or yield Trial.new(request, theirs.tap { @fork.close }, seed)
      theirs.close
    end

    def watch
      @deadline = Deadline.new(@limits, INTERVAL)
      loop do
        ready, = Real.select([@done, @requests], nil, nil, INTERVAL)
        ending = ready ? ended(ready) : exited(Process::WNOHANG) || over_limit
        return ending if ending
      end
    end

    def ended(ready)
      said = ready.include?(@requests) ? DONE : @done.read_nonblock(1, exception: false)
      @waiting = said == WAITING
      return { ending: "done" } if said

      sleep(0.002) # The fork closed the pipe without writing to it, which nearly always means that it is dying.
      exited(Process::WNOHANG) || over_limit
    end

    def exited(flags)
      _, @status = Real.wait2(@pid, flags)
      return unless @status

      cause = @status.signaled? ? "signal #{Signal.signame(@status.termsig)}" : "exit status #{@status.exitstatus}"
      { ending: "died", cause: }
    end

    def over_limit
      ProcessTree.reap_children(except: [@pid, *@others])
      usage = ProcessTree.usage(@pid)
      growth = usage.memory - (@memory ||= ProcessTree.own("VmRSS") || usage.memory)
      @collecting ||= growth > GARBAGE && ProcessTree.signal("URG", @pid)
      return ask_to_exit(ending: "memory") if @limits[:memory] && growth > @limits[:memory] << 20

      limit = @deadline.passed(Progress.read, usage)
      ask_to_exit(ending: "timeout", limit:) if limit
    end

    # Signals the fork, and gives it a moment to note which probes it hit before it is killed.
    def ask_to_exit(ending)
      ProcessTree.signal("XCPU", @pid)
      Real.select([@done], nil, nil, GRACE_PERIOD)
      ending
    end
  end
end
