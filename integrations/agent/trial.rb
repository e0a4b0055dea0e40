# frozen_string_literal: true

module ChangelingAgent
  # Runs in a fork for a TrialRequest (protocol.ts). It isolates the process, swaps the method if the request has a
  # swap, and runs the tests. The fork of a batch then waits for further requests.
  class Trial
    class << self
      attr_accessor :current

      # Does the set-up that all forks need. A parent does it once for them, which saves each fork some page faults.
      def prepare_process(output = File::NULL)
        return if @data

        @data = ProcessTree.own("VmData") || Float::INFINITY
        Process.setrlimit(:CORE, 0)
        [STDOUT, STDERR].each { |stream| stream.reopen(output, "a") }
        trap("XCPU") { current&.leave }
        trap("URG") { GC.enable }
      end

      # The supervisor checks memory only at intervals, and would miss one huge allocation. So the kernel gets a limit
      # too, twice as high to allow for memory that is mapped but unused.
      def limit_memory(megabytes)
        bytes = @data + (megabytes << 21)
        Process.setrlimit(:DATA, bytes) if bytes < Process.getrlimit(:DATA).first
      end
    end

    # The fork tells the supervisor through `channel` when it is done. `seed` is the parent's `Random.seed`.
    def initialize(request, channel, seed)
      @request = request
      @channel = channel
      @pid = Real.pid
      isolate
      # A fork draws a new seed, which would undo the project's `Kernel.srand(config.seed)`.
      Random.srand(seed) if seed == ChangelingAgent.knowledge&.fetch(:seed)
    end

    # Whether the text of a failure is wanted.
    def explains? = @request[:explain]

    # Whether this run is a part of the survey.
    def records? = @request[:record]

    def mutates? = @request[:mutated] || @request[:swap] ? true : false

    # This is false in the reference run, which the runs with probes and other shortcuts are compared with.
    def takes_shortcuts? = @request[:probes]

    # This is false in a fork that a test has made.
    def own_process? = Real.pid == @pid

    # For an audit, replaces the fork with a new Ruby. That inherits the channel, which so closes when it exits.
    def run_command
      Progress.write(Progress::HOOKS, 0)
      exec(RbConfig.ruby, *@request[:command], @channel.output => @channel.output)
    end

    # If the request has a swap that cannot be made, this ends the fork.
    def swap
      Swap.new(@request[:swap]).call if @request[:swap]
    rescue StandardError, ScriptError => e
      Notes.add("notInserted", Boot.describe(e))
      leave
    end

    # The block boots what is left to boot, and returns the integration. This never returns.
    def finish(&)
      integration = boot(&)
      run_tests(integration) if integration
      leave
    rescue Exception => e
      raise unless own_process? # In a fork that a test made, the exception must end that fork as usual.

      Notes.add("aborted", e.is_a?(SystemExit) ? "exit status #{e.status}" : Boot.describe(e))
      leave
    end

    # `exit!` skips the `at_exit` hooks, which would write coverage reports or run the tests again.
    def leave
      if own_process?
        Probes.flush
        Observer.note_reads if records? && takes_shortcuts?
        @channel.output.syswrite(Supervisor::DONE)
      end
    ensure
      Real.exit!(0)
    end

    private

    def isolate
      Process.setpgid(0, 0)
      Trial.current = self
      Trial.prepare_process(@request[:output] ? "#{ChangelingAgent.folder}/output" : File::NULL)
      Trial.limit_memory(@request[:limits][:memory]) if @request[:limits][:memory]
      Progress.write(Progress::BOOT, ChangelingAgent.knowledge&.fetch(:bootMs) || 0)
      records? ? Probes.start : Probes.restart
      Observer.listen { nil } if records?
      GC.disable if @request[:deferGarbage]
    end

    def boot
      integration = yield
      Precompiled.remove
      Probes.flush
      Notes.add("booted") if @request[:boots]
      integration
    rescue NoMemoryError, SignalException, SystemExit
      raise
    rescue Exception => e
      Notes.add("loadError", Boot.describe(e))
      nil
    end

    def run_tests(integration)
      recorder = Recorder.new(@request, integration)
      after_fork(ChangelingAgent.settings[:afterFork])
      Hooks.run(:before_tests)
      @request[:batch] ? run_batch(Batch.new(integration)) : recorder.call
    end

    def run_batch(batch)
      while batch.try(@request) && own_process?
        Probes.restart
        @channel.output.syswrite(Supervisor::WAITING)
        (@request = @channel.read) ? swap : break
      end
    end

    def after_fork(path)
      load path if path
    rescue StandardError, ScriptError, SystemExit
      Notes.add("afterForkFailed")
      raise
    end
  end
end
