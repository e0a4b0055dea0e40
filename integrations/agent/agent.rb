# frozen_string_literal: true

module ChangelingAgent
  # The top process of a job, which never loads the project. For each request it writes the mutation into the view, has
  # a fork run the tests, and puts the view back. The fork comes from the agent itself, or from the one Parent process
  # that the agent starts when a request needs it.
  class Agent
    # The running Parent. `greeting` is its first message: an Inventory or a Refusal in protocol.ts.
    Handle = Struct.new(:pid, :channel, :from, :greeting, :deleted_files)

    def initialize(channel)
      @channel = channel
      @view = View.new(**ChangelingAgent.stored("view.trees"))
    end

    # Answers requests until the channel closes. It returns only in a fork, with the proc that the fork is to call.
    def serve
      ProcessTree.adopt_orphans
      catch(:forked) do
        serve_requests
        finish
      end
    end

    private

    # If the view cannot be put back, the agent ends, and Node starts another with a new view.
    def serve_requests
      while (request = @channel.read)
        ChangelingAgent.knowledge
        @channel.write(answer(request))
        discard_parent if @view.reset && lost_its_files?
      end
    rescue SystemCallError, Tree::Lost => e
      warn "Could not put the job's files back: #{e.message}"
    end

    def answer(request)
      fork_from(*request.values_at(:from, :waitAt))
      return @parent.greeting if request[:type] == "inventory" || @parent&.greeting&.key?(:error)

      @view.write(Staging.for_trial(request), request[:skip] || [])
      request[:mutated] &&= true # The mutated source is in the view now, so the fork needs only a flag.
      @parent ? relay(request) : from_start(request)
    end

    def fork_from(point, wait_at)
      discard_parent if @parent && @parent.from != point
      start_parent(point, wait_at) unless @parent || point == "start"
    end

    def from_start(request)
      Supervisor.new(@channel).call(request) do |trial|
        become { request[:command] ? trial.run_command : trial.finish { Boot.call } }
      end
    end

    def relay(request)
      @parent.channel.write(request)
      read_from_parent
    end

    def read_from_parent
      ready, = Real.select([@parent.channel.input, @channel.input])
      (@parent.channel.read if ready.include?(@parent.channel.input)) || finish
    end

    # `from` is a ForkPoint (protocol.ts). Each of the parent's forks finds the files as its boot left them.
    def start_parent(from, wait_at)
      @view.write(Staging.for_boot(from))
      ours, theirs = Channel.pair
      @parent = Handle.new(Real.fork, ours, from)
      become { Parent.new(theirs, from, wait_at).call } unless @parent.pid
      theirs.close
      @parent.greeting = read_greeting
      @parent.deleted_files = ProcessTree.deleted_files(@parent.pid)
      @view.keep(in_use: (ProcessTree.children + ProcessTree.children(@parent.pid)).size > 1)
    end

    # A boot that waits for a save says so first. Node's next request resumes it, with the saved files in the view.
    def read_greeting
      message = read_from_parent
      return message unless message[:loaded]

      @channel.write(message)
      request = @channel.read || finish
      @view.write(Staging.after_save)
      relay(request)
    end

    def become(&role)
      [@channel, @parent&.channel, @view].compact.each(&:close)
      throw :forked, role
    end

    # A fork may delete a file or folder that the parent has open. The reset makes a new one at that path, but the
    # parent still holds the deleted one.
    def lost_its_files?
      moved = !File.identical?(".", ChangelingAgent.settings[:root])
      Dir.chdir(ChangelingAgent.settings[:root])
      @parent && (moved || ProcessTree.deleted_files(@parent.pid) > @parent.deleted_files)
    end

    def discard_parent
      end_parent
      @view.clear
    end

    # A parent ends its fork and itself when its channel closes. One that is still booting does not notice, so it is
    # killed after a short wait.
    def end_parent
      @parent.channel.close
      20.times { Real.wait2(@parent.pid, Process::WNOHANG) ? break : sleep(0.005) }
      ProcessTree.kill_group(@parent.pid)
      ProcessTree.end_children
      @parent = nil
    end

    def finish
      Progress.read.pid.then { |fork| ProcessTree.kill_group(fork) if fork.positive? }
      end_parent if @parent
      Hooks.tear_down
    ensure
      Real.exit!(0)
    end
  end
end
