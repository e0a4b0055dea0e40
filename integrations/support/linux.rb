# frozen_string_literal: true

module ChangelingAgent
  # System calls that Ruby has no method for. Making them by number needs no compiler and no gem.
  module Linux
    # Each call's number on x86-64 and on ARM64.
    NUMBERS = {
      prctl: [157, 167], madvise: [28, 233], mount: [165, 40], mount_setattr: [442, 442], capset: [126, 91],
      inotify_init1: [294, 26], inotify_add_watch: [254, 27], seccomp: [317, 277],
      landlock_create_ruleset: [444, 444], landlock_add_rule: [445, 445], landlock_restrict_self: [446, 446]
    }.freeze
    # The index of this machine in each pair of NUMBERS. It is nil on any other system.
    MACHINE = %w[x86_64 aarch64].index(RUBY_PLATFORM[/\A\w+(?=-linux)/])
    SYSCALL = Kernel.method(:syscall)

    # A string is passed as a pointer to its bytes. Where there is no such call, this raises Errno::ENOSYS.
    def self.call(name, *arguments)
      raise Errno::ENOSYS, name.to_s unless MACHINE

      held = arguments.map { |argument| String === argument ? "#{argument.b}\0" : argument }
      words = held.map { |argument| String === argument ? address(argument) : argument }
      ChangelingAgent.quietly { SYSCALL.call(NUMBERS.fetch(name)[MACHINE], *words) }
    rescue NotImplementedError
      raise Errno::ENOSYS, name.to_s
    ensure
      held&.clear # Using the strings here keeps them from being collected during the call.
    end

    def self.address(bytes) = [bytes].pack("P").unpack1("J")
  end
end
