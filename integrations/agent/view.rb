# frozen_string_literal: true

require_relative "tree"
require_relative "changes"

module ChangelingAgent
  # All the files that this agent's forks can change: its copy of the project, its temporary folder, and the layers
  # over the home folder and the like. It is put back after each fork, so that every mutation starts from the same.
  class View
    # Source with probes has this where it needs the path of the file that a child process loads (probes.ts).
    CHILD = "CHANGELING_CHILD"
    # About four years, in seconds.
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
        @project.name_of(real) # Where the copy is mounted at the project's own path, that path is the name.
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

    # Bootsnap takes two files of the same size and second for the same, so the date follows from the content. It lies
    # ahead, so that the file is newer than anything that was built from the original.
    def date_for(content) = (((Time.now.to_i / SPAN) + 1) * SPAN) + (content.hash % SPAN)
  end
end
