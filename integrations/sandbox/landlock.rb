# frozen_string_literal: true

require_relative "call_filter"

module ChangelingAgent
  # With Landlock, any Linux process can give up the right to write outside some folders. It needs no namespaces, which
  # Docker and Ubuntu deny. A CallFilter guards what Landlock does not cover.
  class Landlock < Sandbox
    ASK_VERSION = 1
    PATH_BENEATH = 1
    WRITE_FILE = 1 << 1
    # The rights to remove files and folders, and to make each kind of them.
    CHANGE_FOLDER = 0x1ff0
    # These came with versions 2, 3 and 6 of Landlock.
    MOVE = 1 << 13
    TRUNCATE = 1 << 14
    SCOPE_SIGNAL = 2
    DEVICES = %w[/dev/null /dev/zero /dev/full /dev/tty /dev/ptmx /dev/pts].freeze

    private

    def prepare
      @version = Linux.call(:landlock_create_ruleset, 0, 0, ASK_VERSION)
      @filter = CallFilter.new(writable, signals: @version < 6)
    end

    def restrict(command)
      attributes = [folder_rights, 0, @version < 6 ? 0 : SCOPE_SIGNAL].pack("Q*")
      ruleset = Linux.call(:landlock_create_ruleset, attributes, attributes.bytesize, 0)
      writable.each { |path| allow(ruleset, path, File.directory?(path) ? folder_rights : file_rights) }
      DEVICES.each { |path| allow(ruleset, path, file_rights) if File.exist?(path) }
      Privileges.drop
      Linux.call(:landlock_restrict_self, ruleset, 0)
      command.tap { install_filter }
    end

    def file_rights = WRITE_FILE | (@version < 3 ? 0 : TRUNCATE)

    def folder_rights = file_rights | CHANGE_FOLDER | (@version < 2 ? 0 : MOVE)

    def allow(ruleset, path, rights)
      rule = [rights, IO.sysopen(path, Mounts::O_PATH)].pack("Ql")
      Linux.call(:landlock_add_rule, ruleset, PATH_BENEATH, rule, 0)
    end

    # If seccomp is refused, this prints a line that Node shows to the user as a warning.
    def install_filter
      @filter.install
    rescue SystemCallError
      @filter = nil
      STDOUT.syswrite("unguarded: the modes, owners and dates of files#{', and signals' if @version < 6}\n")
    end

    def wait_for(pid)
      return super unless @filter

      until (status = reap(pid))
        @filter.answer(0.02)
      end
      status.exitstatus || 1
    end

    def reap(pid)
      while (ended, status = Process.wait2(-1, Process::WNOHANG))
        return status if ended == pid
      end
    end
  end
end
