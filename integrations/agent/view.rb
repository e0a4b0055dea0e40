# frozen_string_literal: true

require_relative "tree"
require_relative "changes"

module ChangelingAgent
  # All the files that this agent's forks can change: its copy of the project, its temporary folder, and the overlays on
  # folders such as home. They are put back after each fork, so every mutation starts from the same files.
  # That is done through the view's own paths, as emptying the upper folder of a mounted overlay is undefined.
  class View
    # In source with probes (probes.ts), `write` replaces this with the path of the script that a child process loads.
    CHILD = "CHANGELING_CHILD"
    # The range of the dates that `date_for` gives, in seconds. It is about four years.
    SPAN = 1 << 27

    # An emptied file, by its name in the tree, with its signature just after it was emptied.
    Blank = Struct.new(:name, :signature)

    # Each tree is given by the arguments of Tree.new. Nothing in `kept` is ever put back.
    def initialize(project:, others:, kept:)
      @changes = Changes.new
      @project = Tree.new(**project, kept:) { |name, folder| @changes.watch(name, folder) }
      @others = others.map { |tree| Tree.new(**tree, kept:) }
      @child = "#{ChangelingAgent.folder}/child.rb".dump
      @written = []
      @blank = {}
    end

    # `files` has the content for each path of the project, and the files in `blank` are emptied. Fork after fork leaves
    # out much the same test files, so those stay empty until a call no longer lists them.
    def write(files, blank = [])
      keep_blank(blank - files.keys)
      @written = files.map { |path, content| put(path, content) }
    end

    # Makes the files as they are now, less what `write` did, the state to go back to. If the boot has left a process
    # running, such as a database server, the files that the boot made may be `in_use` and are left alone.
    def keep(in_use:)
      @project.reset(@written)
      trees.each { |tree| tree.keep(in_use:) }
    end

    # Returns whether something that a fork had deleted was made anew.
    def reset = [@project.reset(@changes.take - @blank.values.map(&:name)), *@others.map(&:reset)].any?

    # Goes back to how the files were ahead of any boot.
    def clear = trees.each(&:clear)

    def close = @changes.close

    private

    def trees = [@project, *@others]

    # Writes a file, and returns its name in the tree.
    def put(path, content)
      real = File.realpath(path, ChangelingAgent.settings[:root])
      content = content.b.sub(CHILD) { @child }
      Files.write(real, content)
      File.utime(0, date_for(content), real)
      # The copy may be mounted at the project's own path. That whole path is then the file's name.
      @project.name_of(real)
    end

    # A fork may have changed an emptied file, or a reset may have put it back. It is then emptied anew.
    def keep_blank(paths)
      outdated = @blank.except(*paths.select { |path| still_blank?(@blank[path]) })
      @project.reset(outdated.values.map(&:name))
      @blank = @blank.except(*outdated.keys)
      (paths - @blank.keys).each do |path|
        name = put(path, "\n")
        @blank[path] = Blank.new(name, @project.signature_of(name))
      end
    end

    def still_blank?(blank) = blank && blank.signature == @project.signature_of(blank.name)

    # Bootsnap treats a file as unchanged if its size and its date in seconds are the same, so the date is derived from
    # the content. It lies in the future, so that the file is newer than anything that was built from the original.
    def date_for(content) = (((Time.now.to_i / SPAN) + 1) * SPAN) + (content.hash % SPAN)
  end
end
