# frozen_string_literal: true

module ChangelingAgent
  # Notes what a process does to files. Once armed, it stops the process before it harms one of the user's.
  module Guard
    @noted = {}
    @free = []

    class << self
      # `leader` is the fork whose process group is to be stopped.
      def arm(leader)
        @leader = leader
        @touched = ChangelingAgent.knowledge[:touched]
      end

      # Declares that the files whose real paths start so are nobody's work, such as a compile cache.
      def free(prefix) = @free << prefix

      # Each use of a path is noted once, until this is called.
      def forget = @noted = {}

      def unwatched
        paused = @paused
        @paused = true
        yield
      ensure
        @paused = paused
      end

      def reading(path, kind = "read")
        name = name_of(path, follow: true)
        note(kind, name) if name && !name.start_with?("/")
      end

      def note(kind, name) = @noted[[kind, name]] ||= Notes.add(kind, name)

      # `kind` is "write", "append" or "remove". The block says whether the call can succeed on what is there.
      def changing(path, kind)
        name = name_of(path, follow: kind != "remove") or return
        stat = stat_of(name)
        return note("create", name) if stat.nil? && kind != "remove"
        return unless stat && harmable?(stat) && (!block_given? || yield(stat))

        stop(name) if users?(name, stat)
        note(kind, name)
      end

      private

      def harmable?(stat) = stat.file? || stat.directory? || stat.symlink?

      def name_of(path, follow:)
        return if @paused || path.is_a?(IO) || !(path.is_a?(String) || path.respond_to?(:to_path))

        full = resolve(Real.absolute_path(path), follow)
        ChangelingAgent.relative(full) unless free?(full)
      rescue SystemCallError, ArgumentError, TypeError, EncodingError
        nil # The call itself is about to fail in the same way.
      end

      def resolve(path, follow)
        return Real.realpath(path) if follow && stat_of(path)

        folder, _, name = path.rpartition("/")
        "#{Real.realpath("#{folder}/").chomp('/')}/#{name}"
      rescue Errno::ENOENT
        path
      end

      def free?(path) = path.start_with?("#{ChangelingAgent.folder}/", "/dev/", "/proc/", *@free)

      def stat_of(name)
        Real.lstat(Real.absolute_path(name, ChangelingAgent.settings[:root]))
      rescue SystemCallError
        nil
      end

      # It existed before the run, and the unmutated tests leave it alone.
      def users?(name, stat)
        @leader && !@touched.key?(name) && born(name, stat).to_f * 1000 < ChangelingAgent.settings[:startedAt]
      end

      def born(name, stat)
        stat.symlink? ? stat.ctime : BIRTH.call(Real.absolute_path(name, ChangelingAgent.settings[:root]))
      rescue NotImplementedError, SystemCallError
        stat.ctime
      end

      def stop(name)
        Notes.add("stopped", name)
        Real.kill("KILL", -@leader)
      ensure
        Real.exit!(1)
      end
    end

    BIRTH = File.method(:birthtime)
  end
end
