# frozen_string_literal: true

module ChangelingAgent
  # The life of one fork: set itself apart, swap the method if it is to, run the tests. See TrialRequest in protocol.ts.
  class Trial
    class << self
      attr_accessor :current

      # What all forks need. A parent does it for them, as each page that a fork touches first costs it a fault.
      def prepare_process(output = File::NULL)
        return if @data

        @data = ProcessTree.own("VmData") || Float::INFINITY
        Process.setrlimit(:CORE, 0)
        [STDOUT, STDERR].each { |stream| stream.reopen(output, "a") }
        trap("XCPU") { current&.leave }
        trap("URG") { GC.enable }
      end

      # The supervisor looks only now and then. Twice the limit stops one huge allocation, and allows for unused maps.
      def limit_memory(megabytes)
        bytes = @data + (megabytes << 21)
        Process.setrlimit(:DATA, bytes) if bytes < Process.getrlimit(:DATA).first
      end
    end

    # `done` tells the supervisor that the fork may be ended. `seed` is that of the parent's `rand`.
    def initialize(request, done, seed)
      @request = request
      @done = done
      @pid = Real.pid
      isolate
      # A fork draws a new seed, which would undo the project's `Kernel.srand(config.seed)`.
      Random.srand(seed) if seed == ChangelingAgent.knowledge&.fetch(:seed)
    end

    # Whether the text of a failure is wanted.
    def explains? = @request[:explain]

    # Whether it is a part of the survey.
    def records? = @request[:record]

    def mutates? = @request[:mutated] ? true : false

    # False in the run that the others are measured against.
    def takes_shortcuts? = @request[:probes]

    # Becomes a new Ruby, for an audit. It inherits `done`, which closes when it ends.
    def run_command
      Progress.write(Progress::HOOKS, 0)
      exec(RbConfig.ruby, *@request[:command], @done => @done)
    end

    # The block boots what is left to boot, and returns the integration. This never returns.
    def finish(&)
      integration = boot(&)
      run_tests(integration) if integration && swap
      leave
    rescue Exception => e
      raise unless Real.pid == @pid # A test's own fork is on its way out.

      Notes.add("aborted", e.is_a?(SystemExit) ? "exit status #{e.status}" : Boot.describe(e))
      leave
    end

    # `exit!` skips the `at_exit` hooks, which would write coverage reports or run the tests again.
    def leave
      if Real.pid == @pid
        Probes.flush
        Observer.note_reads if records? && takes_shortcuts?
        @done.syswrite(".")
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
      Probes.start if records?
      Observer.listen { nil } if records?
      GC.disable if @request[:deferGarbage]
    end

    def boot
      integration = yield
      Probes.flush
      Notes.add("booted") if @request[:boots]
      integration
    rescue NoMemoryError, SignalException, SystemExit
      raise
    rescue Exception => e
      Notes.add("loadError", Boot.describe(e))
      nil
    end

    def swap
      Swap.new(**@request[:swap]).call if @request[:swap]
      true
    rescue StandardError, ScriptError => e
      Notes.add("notInserted", Boot.describe(e))
      false
    end

    def run_tests(integration)
      recorder = Recorder.new(@request, integration)
      after_fork(ChangelingAgent.settings[:afterFork])
      Hooks.run(:before_tests)
      recorder.call
    end

    def after_fork(path)
      load path if path
    rescue StandardError, ScriptError, SystemExit
      Notes.add("afterForkFailed")
      raise
    end
  end
end
