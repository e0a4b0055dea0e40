# frozen_string_literal: true

module ChangelingAgent
  # Learns from Linux's inotify which files of the project a fork has changed, so that nobody has to look at them all.
  class Changes
    # IN_MODIFY, IN_ATTRIB, IN_CLOSE_WRITE, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE, IN_DELETE and IN_DELETE_SELF
    EVENTS = 0x7ce
    HEAD = 16
    # The name of the whole tree, for where there is no inotify or it has lost track.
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

    # The names, as Tree has them, of all that has changed since the last call.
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
