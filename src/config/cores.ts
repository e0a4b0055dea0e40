// `docker run --cpus 2` on a host of 64 cores still shows all 64. The limit is a quota of CPU time in a control group,
// which Node does not read before version 22. With 64 jobs there, tests would be starved until they time out.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, relative } from "node:path";

/** The cores that this process may use. A quota of 1.5 cores counts as 2. */
export function usableCores(): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota() ?? Infinity));
}

/** The lowest quota, in cores, of this process's control group and those above it. Null if none has one. */
export function cpuQuota(root = "/"): number | null {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(join(root, ...path), "utf8").trim();
    } catch {
      // macOS has none of these files, and a group has those of only one version.
      return "";
    }
  };
  const quotas = groupFolders(read("proc/self/cgroup"), read("proc/self/mountinfo")).flatMap((folder) => {
    // Version 2 writes "150000 100000" or "max 100000". Version 1 has two files, and writes -1 for no quota.
    const words = read(folder, "cpu.max") || `${read(folder, "cpu.cfs_quota_us")} ${read(folder, "cpu.cfs_period_us")}`;
    const [quota = 0, period = 0] = words.split(" ").map(Number);
    return quota > 0 && period > 0 ? [quota / period] : [];
  });
  return quotas.length > 0 ? Math.min(...quotas) : null;
}

/** The folders of our control group and of those above it, wherever the CPU controller is mounted. */
function groupFolders(groups: string, mounts: string): string[] {
  return mounts.split("\n").flatMap((line) => {
    // 33 32 0:30 /docker/4f2a /sys/fs/cgroup/cpu rw,relatime - cgroup cgroup rw,cpu,cpuacct
    const [, top, point, type, options] = /^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/.exec(line) ?? [];
    if (!top || !point || (type === "cgroup" && !options!.split(",").includes("cpu"))) return [];
    const [, group] = (type === "cgroup" ? /^\d+:(?:.*,)?cpu(?:,[^:]*)?:(.*)$/m : /^0::(.*)$/m).exec(groups) ?? [];
    // A container may be shown only its own group, under another name than the host has for it.
    const below = relative(top, group ?? top);
    const folders = [point];
    for (let path = below; path !== "." && !below.startsWith(".."); path = dirname(path)) {
      folders.push(join(point, path));
    }
    return folders;
  });
}
