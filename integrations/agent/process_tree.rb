# frozen_string_literal: true

module ChangelingAgent
  # Measures and ends a fork together with all the processes that it started. It uses /proc, or `ps` on macOS.
  module ProcessTree
    # `cpu` is in seconds and `memory` in bytes. `runnable` is true also while it waits for a core.
    Usage = Struct.new(:cpu, :memory, :runnable)

    PROC = File.exist?("/proc/self/stat")
    SET_CHILD_SUBREAPER = 36
    TICKS = 100.0

    class << self
      # A daemon leaves its process group, and would escape `kill_group`. After this call, it becomes our child.
      def adopt_orphans
        Linux.call(:prctl, SET_CHILD_SUBREAPER, 1)
      rescue SystemCallError
        nil
      end

      def kill_group(leader) = signal("KILL", -leader)

      def signal(name, pid)
        Real.kill(name, pid)
      rescue Errno::EINTR
        retry
      rescue Errno::ESRCH, Errno::EPERM
        nil
      end

      def children(pid = Real.pid)
        Real.children("/proc/#{pid}/task").flat_map { |id| proc_file("#{pid}/task/#{id}/children").split.map(&:to_i) }
      rescue SystemCallError
        []
      end

      def family(pid) = [pid, *children(pid).flat_map { |child| family(child) }]

      # Counts the files that a process has open and that have since been deleted.
      def deleted_files(pid)
        Real.children("/proc/#{pid}/fd").count { File.readlink("/proc/#{pid}/fd/#{_1}").b.end_with?(" (deleted)") }
      rescue SystemCallError
        0
      end

      # A test may wait for an orphaned process to disappear. It stays a zombie until we, its new parent, reap it.
      def reap_children(except:) = (children - except).each { |pid| reap(pid, Process::WNOHANG) }

      def end_children(except: [])
        until (strays = children - except).empty?
          strays.each { |pid| signal("KILL", pid) }.each { |pid| reap(pid) }
        end
      end

      def usage(leader)
        members = PROC ? family(leader).filter_map { |pid| from_proc(pid) } : from_ps(leader)
        Usage.new(members.sum(&:cpu), members.first&.memory || 0, members.any?(&:runnable))
      end

      # Returns a field such as `VmData` or `VmRSS` of this process in bytes, or nil if there is no /proc.
      def own(field)
        proc_file("self/status")[/^#{field}:\s*(\d+)/, 1].to_i * 1024 if PROC
      end

      private

      def reap(pid, flags = 0)
        Real.wait2(pid, flags)
      rescue Errno::ECHILD
        nil
      end

      def proc_file(path)
        Real.binread("/proc/#{path}")
      rescue SystemCallError
        ""
      end

      def from_proc(pid)
        fields = proc_file("#{pid}/stat").rpartition(") ").last.split
        return if fields.empty?

        memory = proc_file("#{pid}/status")[/^VmRSS:\s*(\d+)/, 1].to_i * 1024
        Usage.new(fields[11, 4].sum(&:to_i) / TICKS, memory, fields.first == "R")
      end

      def from_ps(leader)
        rows = IO.popen(%w[/bin/ps -A -o pgid= -o pid= -o time= -o rss= -o state=], &:readlines).map(&:split)
        rows.select { |group, *| group.to_i == leader }.sort_by { |_, pid| pid.to_i == leader ? 0 : 1 }
            .map { |*, time, size, state| Usage.new(seconds(time), size.to_i * 1024, state.start_with?("R")) }
      end

      def seconds(time) = time.split(":").inject(0) { |sum, part| (sum * 60) + part.to_f }
    end
  end
end
