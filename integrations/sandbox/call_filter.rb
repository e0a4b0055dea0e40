# frozen_string_literal: true

module ChangelingAgent
  # Landlock lets `chmod`, `chown` and `touch` reach any file, and before Linux 6.12 it lets `kill` reach any process.
  # With seccomp, the kernel suspends each such call until this process has checked that its target is inside the job.
  class CallFilter
    # Each row has a call's numbers (on x86-64 and on ARM64), then the positions of the arguments that hold its
    # descriptor, its path and its flags. `:link` in place of the flags marks a call that never follows a link.
    FILE_CALLS = {
      chmod: [[90], nil, 0], fchmod: [[91, 52], 0], fchmodat: [[268, 53], 0, 1], fchmodat2: [[452, 452], 0, 1, 3],
      chown: [[92], nil, 0], fchown: [[93, 55], 0], lchown: [[94], nil, 0, :link], fchownat: [[260, 54], 0, 1, 4],
      utime: [[132], nil, 0], utimes: [[235], nil, 0], futimesat: [[261], 0, 1], utimensat: [[280, 88], 0, 1, 3],
      setxattr: [[188, 5], nil, 0], lsetxattr: [[189, 6], nil, 0, :link], fsetxattr: [[190, 7], 0],
      removexattr: [[197, 14], nil, 0], lremovexattr: [[198, 15], nil, 0, :link], fremovexattr: [[199, 16], 0],
      truncate: [[76, 45], nil, 0]
    }.freeze
    KILL = [62, 129].freeze
    ARCHITECTURES = [0xc000003e, 0xc00000b7].freeze
    # Instructions and results of a seccomp program.
    LOAD = 0x20
    JUMP_IF_EQUAL = 0x15
    RETURN = 0x06
    ALLOW = 0x7fff0000
    NOTIFY = 0x7fc00000
    SET_MODE_FILTER = 1
    NEW_LISTENER = 8
    RECEIVE = 0xc0502100
    SEND = 0xc0182101
    CONTINUE = 1
    AT_SYMLINK_NOFOLLOW = 0x100

    def initialize(writable, signals:)
      @writable = writable.map { |path| "#{path}/".b }
      @calls = FILE_CALLS.values.to_h { |numbers, *arguments| [numbers[Linux::MACHINE], arguments] }.except(nil)
      @kill = (KILL[Linux::MACHINE] if signals)
    end

    # Applies the filter to the calling thread, and to every process that it starts.
    def install
      code = program.map { |instruction| instruction.pack("SCCL") }.join
      header = [code.bytesize / 8, Linux.address(code)].pack("Sx6Q")
      @listener = IO.for_fd(Linux.call(:seccomp, SET_MODE_FILTER, NEW_LISTENER, header))
    end

    # Waits up to `seconds` for one suspended call, and allows or denies it.
    def answer(seconds)
      return unless Real.select([@listener], nil, nil, seconds)

      @listener.ioctl(RECEIVE, notice = "\0".b * 256)
      id, pid, call, *arguments = notice.unpack("QLx4lx12Q6")
      allowed = call == @kill ? within_job?(*arguments.take(2).map { signed(_1) }) : writable?(pid, call, arguments)
      @listener.ioctl(SEND, (allowed ? [id, 0, 0, CONTINUE] : [id, 0, -Errno::EPERM::Errno, 0]).pack("QqlL"))
    rescue SystemCallError
      nil # The caller was ended or interrupted meanwhile.
    end

    private

    def program
      calls = [*@calls.keys, *@kill]
      tests = calls.each_with_index.map { |call, place| [JUMP_IF_EQUAL, calls.size - place, 0, call] }
      [[LOAD, 0, 0, 4], [JUMP_IF_EQUAL, 0, calls.size + 1, ARCHITECTURES[Linux::MACHINE]], [LOAD, 0, 0, 0],
       *tests, [RETURN, 0, 0, ALLOW], [RETURN, 0, 0, NOTIFY]]
    end

    def signed(word) = [word].pack("L").unpack1("l")

    # Signal 0 only checks that a process exists. A target of 0 is the caller's own group, -1 is every process, and any
    # other negative number is a group.
    def within_job?(target, signal)
      return true if signal.zero? || target.zero?

      job = ProcessTree.family(Real.pid).drop(1)
      return job.include?(target) || !exists?(target) if target.positive?

      target != -1 && -target != Process.getpgrp && (job.any? { group_of(_1) == -target } || !exists?(target))
    end

    def group_of(pid)
      Process.getpgid(pid)
    rescue Errno::ESRCH
      nil
    end

    def exists?(target) = !ProcessTree.signal(0, target).nil?

    # If the path does not exist, the call is allowed, so that it fails with its usual error.
    def writable?(pid, call, arguments)
      target = target_of(pid, *@calls.fetch(call), arguments:)
      !target.start_with?("/") || "#{target}/".start_with?(*@writable)
    rescue Errno::ENOENT, Errno::ENOTDIR, Errno::ELOOP, Errno::ENAMETOOLONG
      true
    rescue SystemCallError, EOFError
      false
    end

    def target_of(pid, folder_at, path_at = nil, flags_at = nil, arguments:)
      descriptor = folder_at ? signed(arguments[folder_at]) : -1
      start = descriptor.negative? ? "/proc/#{pid}/cwd" : "/proc/#{pid}/fd/#{descriptor}"
      path = path_at ? string_at(pid, arguments[path_at]) : ""
      return File.readlink(start).b if path.empty?

      path = path.start_with?("/") ? path.sub(%r{\A/(proc/self|dev(?=/fd))(?=/)}, "/proc/#{pid}") : "#{start}/#{path}"
      resolve(path, link: flags_at == :link || (flags_at && arguments[flags_at].anybits?(AT_SYMLINK_NOFOLLOW)))
    end

    def resolve(path, link:) = File.realpath(link && File.symlink?(path) ? File.dirname(path) : path).b

    def string_at(pid, address)
      address.zero? ? "" : File.open("/proc/#{pid}/mem", "rb") { |memory| memory.pread(4096, address) }[/[^\0]*/]
    end
  end
end
