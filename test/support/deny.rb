# frozen_string_literal: true

# `ruby deny.rb NAME,… COMMAND…` runs a command with these system calls refused, as Docker's default profile refuses
# `unshare`, and as an old kernel lacks Landlock.
require_relative "../../integrations/agent/base"

NUMBERS = { "unshare" => [272, 97], "landlock" => [444, 444], "seccomp" => [317, 277], "inotify" => [294, 26] }.freeze
LOAD = 0x20
JUMP_IF_EQUAL = 0x15
RETURN = 0x06
ALLOW = 0x7fff0000
REFUSE = 0x50000 | Errno::EPERM::Errno

linux = ChangelingAgent::Linux
tests = NUMBERS.fetch_values(*ARGV.shift.split(",")).flat_map do |numbers|
  [[JUMP_IF_EQUAL, 0, 1, numbers[linux::MACHINE]], [RETURN, 0, 0, REFUSE]]
end
code = [[LOAD, 0, 0, 0], *tests, [RETURN, 0, 0, ALLOW]].map { |instruction| instruction.pack("SCCL") }.join
linux.call(:prctl, 38, 1, 0, 0, 0)
linux.call(:seccomp, 1, 0, [code.bytesize / 8, linux.address(code)].pack("Sx6Q"))
exec(*ARGV)
