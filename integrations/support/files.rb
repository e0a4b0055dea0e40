# frozen_string_literal: true

module ChangelingAgent
  # File operations that also work on read-only files. We avoid FileUtils, a gem that the project may have locked.
  module Files
    class << self
      def stat(path)
        File.lstat(path)
      rescue Errno::ENOENT, Errno::ENOTDIR
        nil
      end

      def names(folder) = Dir.children(folder, encoding: Encoding::BINARY)

      def make_folder(path)
        return if File.directory?(path)

        make_folder(File.dirname(path))
        Dir.mkdir(path)
      rescue Errno::EEXIST
        nil
      end

      def remove(path)
        found = stat(path) or return
        return File.unlink(path) unless found.directory?

        File.chmod(0o700, path) unless found.mode.allbits?(0o700)
        names(path).each { |name| remove("#{path.b}/#{name}") }
        Dir.rmdir(path)
      end

      # Writes in place, as a process may have the file open. It truncates after the write, because the file system
      # flushes a file to disk at once if it was first truncated to nothing.
      def write(path, content)
        File.open(path, File::WRONLY | File::CREAT, binmode: true) { |file| file.truncate(file.write(content)) }
      rescue Errno::EACCES
        raise if File.stat(path).mode.allbits?(0o200)

        File.chmod(File.stat(path).mode | 0o200, path)
        retry
      end

      # Copies a file or a link. For a folder, it makes the folder and copies its mode, but not its contents.
      def copy(from, to)
        wanted = File.lstat(from)
        remove(to) if wanted.symlink? || stat(to)&.ftype != wanted.ftype
        return File.symlink(File.readlink(from), to) if wanted.symlink?

        wanted.directory? ? make_folder(to) : write(to, File.binread(from))
        File.chmod(wanted.mode, to) unless File.lstat(to).mode == wanted.mode
        File.utime(wanted.atime, wanted.mtime, to) if wanted.file?
      end
    end
  end
end
