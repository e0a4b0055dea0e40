# frozen_string_literal: true

module ChangelingAgent
  # Drops the privileges with which the calling thread, or any process that it starts, could undo the sandbox.
  module Privileges
    SET_NO_NEW_PRIVS = 38
    CAPABILITY_VERSION = 0x20080522
    # Tests that run as root keep the capabilities to own and read any file, change their user and listen on low ports:
    # CHOWN, DAC_OVERRIDE, FOWNER, FSETID, KILL, SETGID, SETUID, NET_BIND_SERVICE and NET_RAW.
    OF_ROOT = [0, 1, 3, 4, 5, 6, 7, 10, 13].sum { |bit| 1 << bit }

    def self.drop
      held = File.read("/proc/self/status")[/^CapPrm:\s*(\h+)/, 1].hex
      kept = Process.euid.zero? ? held & OF_ROOT : 0
      Linux.call(:prctl, SET_NO_NEW_PRIVS, 1, 0, 0, 0)
      Linux.call(:capset, [CAPABILITY_VERSION, 0].pack("LL"), [kept, kept, 0, 0, 0, 0].pack("L*"))
    end
  end
end
