# frozen_string_literal: true

module ChangelingAgent
  # The mounts of this process's own mount namespace.
  module Mounts
    BIND = 0x1000
    RECURSIVE = 0x4000
    NO_SUID_DEV_EXEC = 0xe
    O_PATH = 0o10000000
    AT_FDCWD = -100
    AT_RECURSIVE = 0x8000
    READ_ONLY = 1
    DEVICES = %w[null zero full random urandom tty].freeze
    DEVICE_LINKS = { "fd" => "/proc/self/fd", "stdin" => "fd/0", "stdout" => "fd/1", "stderr" => "fd/2",
                     "ptmx" => "pts/ptmx" }.freeze
    # Root could change the whole machine through these, so they get mounts of their own, which become read-only.
    SETTINGS = %w[/proc/sys /proc/sysrq-trigger /proc/irq /proc/bus].freeze

    class << self
      # Opens a path, and returns a name under /proc that still leads to that file after something is mounted over it.
      def pin(path) = "/proc/self/fd/#{IO.sysopen(path, O_PATH)}"

      def bind(from, to) = mount(from, to, 0, BIND | RECURSIVE)

      def tmpfs(path, mode) = mount("tmpfs", path, "tmpfs", 0, "mode=#{mode},size=25%")

      # Mounts `folder`/merged, which shows `path` and keeps all changes in `folder`/upper. `folder`/lower shows `path`
      # as it is. With `volatile`, the end of the mount does not wait for the disk.
      def overlay(path, folder)
        lower, upper, work, merged = %w[lower upper work merged].map { "#{folder}/#{_1}" }
        [lower, upper, work, merged].each { |part| Files.make_folder(part) }
        File.chmod(File.stat(path).mode, upper)
        layers = "lowerdir=#{pin(path)},upperdir=#{pin(upper)},workdir=#{pin(work)}"
        mount("overlay", merged, "overlay", 0, "#{layers},userxattr,volatile")
        bind(path, lower)
      end

      # Whether anything is mounted inside the folder. An overlay on the folder would hide those mounts.
      def any_inside?(folder)
        @points ||= File.binread("/proc/self/mountinfo").lines.map do |line|
          line.split[4].gsub(/\\(\d{3})/) { Regexp.last_match(1).to_i(8).chr }
        end
        @points.any? { |point| point.start_with?("#{folder}/".b) }
      end

      # A device can be written to even on a read-only mount, so the new /dev has only the harmless ones.
      def replace_devices
        devices = DEVICES.map { "/dev/#{_1}" }.select { File.exist?(_1) }.to_h { [_1, pin(_1)] }
        tmpfs("/dev", "755")
        devices.each { |path, device| File.write(path, "") && bind(device, path) }
        DEVICE_LINKS.each { |name, target| File.symlink(target, "/dev/#{name}") }
        %w[/dev/pts /dev/shm].each { |path| Dir.mkdir(path) }
        mount("devpts", "/dev/pts", "devpts", 0, "newinstance,ptmxmode=0666,mode=620")
        tmpfs("/dev/shm", "1777")
      end

      # Mounts a new /proc, which shows only the processes of this namespace.
      def replace_processes
        mount("proc", "/proc", "proc", NO_SUID_DEV_EXEC)
        yield
        SETTINGS.each { |path| bind(path, path) if File.exist?(path) }
      end

      def read_only_but(paths)
        Linux.call(:mount_setattr, AT_FDCWD, "/", AT_RECURSIVE, [READ_ONLY, 0, 0, 0].pack("Q*"), 32)
        paths.each { |path| Linux.call(:mount_setattr, AT_FDCWD, path, 0, [0, READ_ONLY, 0, 0].pack("Q*"), 32) }
      end

      private

      def mount(from, to, type, flags, options = 0)
        Linux.call(:mount, from, to, type, flags, options)
      rescue SystemCallError => e
        raise e.class, "mount on #{to}"
      end
    end
  end
end
