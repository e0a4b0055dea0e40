# frozen_string_literal: true

require_relative "tree"
require_relative "changes"

module ChangelingAgent
  # All the files that this agent's forks can change: its copy of the project, its temporary folder, and the overlays on
  # folders such as home. They are put back after each fork, so every mutation starts from the same files.
  class View
    # In source with probes (probes.ts), `write` replaces this with the path of the script that a child process loads.
    CHILD = "CHANGELING_CHILD"
    # The range of the dates that `date_for` gives, in seconds. It is about four years.
    SPAN = 1 << 27

    # Each tree is given by the arguments of Tree.new. Nothing in `kept` is ever put back.
    def initialize(project:, others:, kept:)
      @changes = Changes.new
      @project = Tree.new(**project, kept:) { |name, folder| @changes.watch(name, folder) }
      @others = others.map { |tree| Tree.new(**tree, kept:) }
      @child = "#{ChangelingAgent.folder}/child.rb".dump
      @written = []
    end

    # `files` has the content for each path of the project.
    def write(files)
      @written = files.map do |path, content|
        real = File.realpath(path, ChangelingAgent.settings[:root])
        content = content.b.sub(CHILD) { @child }
        Files.write(real, content)
        File.utime(0, date_for(content), real)
        # The copy may be mounted at the project's own path. That whole path is then the file's name.
        @project.name_of(real)
      end
    end

    # Makes the files as they are now, less what `write` did, the state to go back to. If the boot has left a process
    # running, such as a database server, the files that the boot made may be `in_use` and are left alone.
    def keep(in_use:)
      @project.reset(@written)
      trees.each { |tree| tree.keep(in_use:) }
    end

    # Returns whether something that a fork had deleted was made anew.
    def reset = [@project.reset(@changes.take), *@others.map(&:reset)].any?

    # Goes back to how the files were ahead of any boot.
    def clear = trees.each(&:clear)

    def close = @changes.close

    private

    def trees = [@project, *@others]

    # Bootsnap treats a file as unchanged if its size and its date in seconds are the same, so the date is derived from
    # the content. It lies in the future, so that the file is newer than anything that was built from the original.
    def date_for(content) = (((Time.now.to_i / SPAN) + 1) * SPAN) + (content.hash % SPAN)
  end
end
