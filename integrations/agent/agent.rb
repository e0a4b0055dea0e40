# frozen_string_literal: true

module ChangelingAgent
  # Never loads the project. It passes each request to the parent that it names, forking that parent if need be.
  class Agent
    Handle = Struct.new(:pid, :channel, :from)

    def initialize(channel)
      @channel = channel
      @parents = {}
    end

    # Returns only in a fork, with what that fork is to call.
    def serve
      ProcessTree.adopt_orphans
      catch(:forked) do
        while (request = @channel.read)
          ChangelingAgent.knowledge
          @channel.write(request[:from] == "start" ? from_start(request) : relay(request))
        end
        finish
      end
    end

    private

    def from_start(request)
      Supervisor.new(request, @channel).call do |trial|
        close_channels
        throw :forked, -> { trial.finish { Boot.call("start") } }
      end
    end

    def relay(request)
      parent = parent_for(request[:from])
      parent.channel.write(request)
      ready, = Real.select([parent.channel.input, @channel.input])
      (parent.channel.read if ready.include?(parent.channel.input)) || finish
    end

    # `from` is "boot", or `{ before: path }`. One parent of each sort is kept.
    def parent_for(from)
      sort = from.class
      dismiss(@parents.delete(sort)) if @parents[sort] && @parents[sort].from != from
      @parents[sort] ||= start_parent(from)
    end

    def start_parent(from)
      ours, theirs = Channel.pair
      pid = Real.fork
      return Handle.new(pid, ours, from).tap { theirs.close } if pid

      ours.close
      close_channels
      throw :forked, -> { Parent.new(theirs, from).call }
    end

    def close_channels = [@channel, *@parents.values.map(&:channel)].each(&:close)

    # A parent ends its fork and itself when its channel closes. One that is still booting does not notice.
    def dismiss(parent)
      parent.channel.close
      20.times { Real.wait2(parent.pid, Process::WNOHANG) ? break : sleep(0.005) }
      ProcessTree.kill_group(parent.pid)
    end

    def finish
      @parents.each_value { |parent| dismiss(parent) }
      ProcessTree.end_children
      tear_down
    ensure
      Real.exit!(0)
    end

    # Node may be gone. If it is not, it runs the scripts that we did not get through, and tells of a failure.
    def tear_down
      Dir.glob("teardown/*.rb", base: ChangelingAgent.folder) do |name|
        load "#{ChangelingAgent.folder}/#{name}"
        File.unlink("#{ChangelingAgent.folder}/#{name}")
      end
    end
  end
end
