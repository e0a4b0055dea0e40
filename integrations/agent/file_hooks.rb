# frozen_string_literal: true

module ChangelingAgent
  # Brings each of Ruby's own ways to use a file before the guard. FileUtils and Pathname are built on these.
  module FileHooks
    class << self
      def install
        watch_opening
        watch_whole_files
        watch_names
      end

      private

      def watch_opening
        opening = ->(path = nil, *rest) { opened(path, rest) }
        Watch.before(File, :initialize, &opening)
        Watch.before(IO, :reopen, &opening)
        Watch.before(IO.singleton_class, :sysopen, &opening)
        [Kernel, Kernel.singleton_class].each { |owner| Watch.before(owner, :open, &opening) }
      end

      def watch_whole_files
        io = IO.singleton_class
        Watch.before(io, :read, :binread, :readlines, :foreach) { |path| Guard.reading(path) }
        Watch.before(io, :write, :binwrite) { |path, _text, *rest| opened(path, rest.grep(Hash), "w") }
        Watch.before(io, :copy_stream) do |from, to|
          Guard.reading(from)
          Guard.changing(to, "write", &:file?)
        end
        Watch.before(File.singleton_class, :truncate) { |path| Guard.changing(path, "write", &:file?) }
      end

      def watch_names
        file = File.singleton_class
        Watch.before(file, :delete, :unlink) { |*paths| paths.each { |path| deleted(path) } }
        Watch.before(file, :rename) { |from, to| renamed(from, to) }
        Watch.before(file, :link, :symlink) { |_from, to| created(to) }
        Watch.before(Dir.singleton_class, :mkdir) { |path| created(path) }
        Watch.before(Dir.singleton_class, :rmdir, :delete, :unlink) do |path|
          Guard.changing(path, "remove") { |stat| stat.directory? && Real.children(path).empty? }
        end
      end

      def created(path) = Guard.changing(path, "write") { false }

      def deleted(path) = Guard.changing(path, "remove") { |stat| !stat.directory? }

      def renamed(from, to)
        Guard.changing(from, "remove")
        Guard.changing(to, "remove")
        created(to)
      end

      def opened(path, rest, default = "r")
        options = rest.last.is_a?(Hash) ? rest.last : {}
        given = rest.first unless rest.first.is_a?(Hash)
        kind = use(given || options[:mode] || options[:flags] || default)
        kind == "read" ? Guard.reading(path) : Guard.changing(path, kind, &:file?)
      end

      def use(mode)
        return use_by_flags(mode) if mode.is_a?(Integer)

        case mode.to_s
        when /\Aa/ then "append"
        when /\A(w|r[bt]?\+)/ then "write"
        else "read"
        end
      end

      def use_by_flags(flags)
        return "append" if flags.anybits?(File::APPEND)

        flags.anybits?(File::WRONLY | File::RDWR | File::CREAT | File::TRUNC) ? "write" : "read"
      end
    end
  end
end
