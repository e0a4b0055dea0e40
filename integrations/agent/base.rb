# frozen_string_literal: true

require_relative "../support/linux"

# What the agent shares with the Ruby processes that a test starts.
module ChangelingAgent
  # Taken before the project loads, so that nothing which it stubs or freezes (time, files, `exit!`) reaches us.
  module Real
    {
      Process => %i[clock_gettime fork kill pid exit! wait2],
      File => %i[binread stat utime realpath],
      Dir => %i[children],
      IO => %i[select pipe],
      Marshal => %i[dump load]
    }.each do |owner, names|
      names.each { |name| define_singleton_method(name, &owner.method(name)) }
    end

    def self.now = clock_gettime(Process::CLOCK_MONOTONIC)

    def self.frame(message)
      body = dump(message)
      [body.bytesize].pack("N") << body
    end
  end

  # Code that is known by its version: Ruby's own library, installed gems, and ourselves.
  INSTALLED = %r{/lib/ruby/\d|/gems/[^/]+-(\d[^/]*|\h{12})/|\A#{Regexp.escape(File.dirname(__dir__))}/}

  class << self
    # `folder` is the agent's scratch folder. `settings` is an AgentSettings of src/engine/workers/protocol.ts.
    attr_reader :folder, :settings

    def start(folder)
      @folder = folder
      @settings = stored("settings")
      Notes.open("#{folder}/notes")
    end

    # What the survey taught (Knowledge in protocol.ts), or nil until it has ended.
    def knowledge = @knowledge ||= stored("../knowledge")

    def stored(name)
      Real.load(Real.binread("#{folder}/#{name}"))
    rescue Errno::ENOENT
      nil
    end

    # The name that Node knows a file by. It is relative inside the project, so it means the same in every view.
    def relative(path)
      path = text(path)
      settings[:sources][path] || path.delete_prefix("#{settings[:root]}/")
    end

    def text(string)
      string = string.to_s.dup
      string.force_encoding("UTF-8") if [Encoding::BINARY, Encoding::US_ASCII].include?(string.encoding)
      string.encode("UTF-8", invalid: :replace, undef: :replace).scrub
    end

    def quietly
      verbose = $VERBOSE
      $VERBOSE = nil
      yield
    ensure
      $VERBOSE = verbose
    end
  end

  # What a fork and its own children have to tell (Note in protocol.ts). Notes go to a file, so that they outlast a
  # process that is killed, and wake nobody.
  module Notes
    class << self
      def open(path)
        @file = File.open(path, File::RDWR | File::APPEND | File::CREAT, binmode: true)
        const_set(:DESCRIPTOR, @file.fileno)
      end

      def add(*note) = @file.syswrite(Real.frame(note))

      def take
        size = @file.size
        size.zero? ? "".b : @file.pread(size, 0).tap { @file.truncate(0) }
      end
    end
  end
end
