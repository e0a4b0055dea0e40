# frozen_string_literal: true

module ChangelingAgent
  # The sandbox level `copy`, which guards nothing. The other levels are its subclasses.
  class Sandbox
    def initialize(folder, plan)
      @folder = folder
      @plan = plan
      @layers = []
      @temporary = plan[:temporary]
    end

    # Returns the command's exit status.
    def run(command)
      ProcessTree.adopt_orphans
      prepare
      describe_view
      # Linux restricts each thread separately. A new thread restricts itself and starts the command, which inherits the
      # restrictions. The main thread stays unrestricted.
      pid = Thread.new { start(restrict(command)) }.tap { _1.report_on_exception = false }.value
      wait_for(pid).tap { ProcessTree.end_children }
    end

    private

    def prepare = nil

    # Returns the command to start.
    def restrict(command) = command

    def writable = [@folder, @plan[:temporary], *@plan[:writable]]

    # Writes the arguments of View.new to a file, which the agent reads.
    def describe_view
      others = @temporary ? [*@layers, { path: @temporary }] : @layers
      trees = [project, *others].each_with_index.map { |tree, index| tree.merge(store: "#{@folder}/saved/#{index}") }
      File.binwrite("#{@folder}/view.trees", Marshal.dump({ project: trees.shift, others: trees, kept: }))
    end

    def project = { path: @plan[:view], source: @plan[:snapshot] }

    def kept = @plan[:caches].flat_map { |path| [path, @plan[:view] + path] }

    def start(command)
      channel = @plan[:channel].to_h { |descriptor| [descriptor, descriptor] }
      spawn(@temporary ? { "TMPDIR" => @temporary } : {}, *command, **channel, chdir: @plan[:root])
    end

    def wait_for(pid)
      loop do
        ended, status = Process.wait2
        return status.exitstatus || 1 if ended == pid
      end
    end
  end
end
