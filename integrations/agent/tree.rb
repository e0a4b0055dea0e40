# frozen_string_literal: true

require_relative "../support/files"

module ChangelingAgent
  # A folder that can be put back as it was. A name is a path inside it, such as "/lib/book.rb", or "" for itself.
  class Tree
    # Raised when the folder cannot be put back, or when making a new view would be quicker.
    class Lost < StandardError; end

    MOST_COPIED_INTO_A_LAYER = 2000

    # `source` holds the files as they were at the start, if there were any. If the folder is an overlay on its source,
    # `upper` holds just what was changed. `keep` saves files in `store`. The block is called with each folder in the
    # tree.
    def initialize(path:, store:, kept:, source: nil, upper: nil, &on_folder)
      @path, @store, @source, @upper = [path, store, source, upper].map { _1&.b }
      @kept = kept.select { |full| full.start_with?("#{path}/") }.to_h { |full| [name_of(full), true] }
      @on_folder = on_folder
      @seen = {}
      @names = {}
      @saved = {}
      visit("") { nil }
    end

    def name_of(path) = path.b.delete_prefix(@path)

    # Returns a value that differs after any change of the file.
    def signature_of(name) = signature(Files.stat(@path + name))

    # Puts back these names and all that is inside them. Returns whether anything deleted had to be made anew.
    def reset(names = [""])
      @made = 0
      names.sort.each { |name| visit(name) { |changed| restore(changed) } if reachable?(name) }
      @made.positive?
    end

    # Makes the present state the one to go back to.
    def keep(in_use:)
      visit("") { |name| in_use && !Files.stat(origin(name)) ? @in_use = [*@in_use, name] : save(name) }
    end

    # Forgets the state that `keep` saved, and puts the folder back as it was at the start.
    def clear
      [*@saved.keys, *@in_use].each { |name| @seen[name] = :outdated }
      @saved.clear
      @in_use = nil
      reset
    end

    private

    def listing = @upper || @path

    def left_alone?(name) = @kept.key?(name) || @in_use&.include?(name)

    # A fork may have deleted one of the folders above the name, or replaced it with a link.
    def reachable?(name)
      folder = name.rpartition("/").first
      name.empty? || (!left_alone?(folder) && Files.stat(listing + folder)&.directory? && reachable?(folder))
    end

    # Yields each name that has changed since the last visit, a folder ahead of what is in it.
    def visit(name, &)
      return if left_alone?(name)

      stat = Files.stat(listing + name)
      unless signature(stat) == @seen[name]
        yield name
        stat = Files.stat(listing + name)
        stat || @saved.key?(name) ? @seen[name] = signature(stat) : @seen.delete(name)
      end
      visit_folder(name, &) if stat&.directory? && !left_alone?(name)
    end

    def visit_folder(name, &)
      @on_folder&.call(name, @path + name)
      inside = Files.names(listing + name).map { |child| "#{name}/#{child}".b } | @names.fetch(name, [])
      inside.each { |child| visit(child, &) }
      @names[name] = inside.select { |child| @seen.key?(child) }
    end

    def signature(stat)
      return unless stat

      stat.file? || stat.symlink? ? [stat.ino, stat.mode, stat.size, stat.mtime, stat.ctime] : [stat.ino, stat.mode]
    end

    # Returns the path of the copy to restore the name from. No file is there if the name did not exist.
    def origin(name) = @saved[name] || (@source ? @source + name : "")

    def save(name)
      stat = Files.stat(@path + name)
      Files.make_folder(@store)
      @saved[name] = "#{@store}/#{@saved.size}"
      Files.remove(@saved[name])
      return Files.copy(@path + name, @saved[name]) if stat&.file? || stat&.directory? || stat&.symlink?

      File.mkfifo(@saved[name]) if stat # A socket or pipe cannot be copied, so a FIFO marks that one was there.
    end

    def restore(name)
      wanted = Files.stat(origin(name)) or return name.empty? ? raise(Lost, @path) : Files.remove(@path + name)
      raise Lost, @path + name if wanted.pipe? || wanted.socket?

      @made += 1 unless same_file?(name)
      Files.copy(origin(name), @path + name)
      uncover(name) if @upper && wanted.directory?
    end

    # In an overlay, a file enters `upper` at its first change. Its inode is unknown then, so it counts as a new file.
    def same_file?(name) = Files.stat(@path + name) && Files.stat(listing + name)&.ino == Array(@seen[name]).first

    # In an overlay, a folder that was deleted and made again hides its source's files, so they are copied in.
    def uncover(name)
      return unless Files.stat(@source + name)&.directory?

      (Files.names(@source + name) - Files.names(@path + name)).each do |child|
        raise Lost, @path + name if @made > MOST_COPIED_INTO_A_LAYER

        restore("#{name}/#{child}".b)
      end
    end
  end
end
