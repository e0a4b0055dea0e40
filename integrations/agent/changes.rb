# frozen_string_literal: true

module ChangelingAgent
  # Asks Linux's inotify which of the project's files a fork has changed, so that a reset need not look at them all.
  class Changes
    # The mask of IN_MODIFY, IN_ATTRIB, IN_CLOSE_WRITE, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE, IN_DELETE and
    # IN_DELETE_SELF.
    EVENTS = 0x7ce
    HEAD = 16
    # Without inotify, or when it has lost events, we report this name, which stands for the whole tree.
    EVERYTHING = ""

    def initialize
      @folders = Hash.new(EVERYTHING)
      @queue = IO.for_fd(Linux.call(:inotify_init1, 0), binmode: true)
    rescue SystemCallError
      @queue = nil
    end

    def watch(name, path)
      @folders[Linux.call(:inotify_add_watch, @queue.fileno, path, EVENTS)] = name if @queue
    rescue SystemCallError
      close # The user's limit on watches is reached.
    end

    # Returns what has changed since the last call, as the names that Tree uses.
    def take
      names = @queue ? [] : [EVERYTHING]
      while String === (events = @queue&.read_nonblock(1 << 16, exception: false))
        names.concat(names_in(events))
      end
      names.uniq
    end

    def close = @queue = @queue&.close

    private

    def names_in(events)
      offset = 0
      names = []
      while offset < events.bytesize
        watch, length = events.unpack("lx8L", offset:)
        name = events.byteslice(offset + HEAD, length).delete("\0")
        names << (name.empty? ? @folders[watch] : "#{@folders[watch]}/#{name}".b)
        offset += HEAD + length
      end
      names
    end
  end
end
