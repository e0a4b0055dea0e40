# frozen_string_literal: true

module ChangelingRails
  # Folders of plain files. FileUtils is a gem, whose version the project may have locked.
  module Tree
    class << self
      def make(folder)
        return if File.directory?(folder)

        make(File.dirname(folder))
        Dir.mkdir(folder)
      rescue Errno::EEXIST
        nil
      end

      def remove(path)
        return File.unlink(path) unless File.lstat(path).directory?

        Dir.each_child(path) { |name| remove("#{path}/#{name}") }
        Dir.rmdir(path)
      rescue Errno::ENOENT
        nil
      end

      # Makes `to` the same as `from`.
      def mirror(from, to)
        return mirror_file(from, to) unless File.directory?(from)

        make(to)
        names = Dir.children(from)
        (Dir.children(to) - names).each { |name| remove("#{to}/#{name}") }
        names.each { |name| mirror("#{from}/#{name}", "#{to}/#{name}") }
      end

      private

      # A copy is dated 1970, so any write to it shows, however soon it comes.
      def mirror_file(from, to)
        return if [from, to].all? { |file| File.file?(file) && File.mtime(file).to_i.zero? }

        remove(to)
        IO.copy_stream(from, to)
        File.utime(0, 0, from, to)
      end
    end
  end
end
