import { describe, expect, it } from "vitest";
import { cpuQuota } from "../../../src/config/cores.js";
import { project } from "../../support/command.js";

const version2 = (group, files) => ({
  "proc/self/cgroup": `0::${group}\n`,
  "proc/self/mountinfo": "42 32 0:39 / /sys/fs/cgroup rw,relatime shared:9 - cgroup2 cgroup2 rw,nsdelegate\n",
  ...Object.fromEntries(Object.entries(files).map(([folder, max]) => [`sys/fs/cgroup/${folder}/cpu.max`, `${max}\n`])),
});

const version1 = (top, folder, quota) => ({
  "proc/self/cgroup": "5:cpuset:/other\n4:cpu,cpuacct:/docker/4f2a\n0::/\n",
  "proc/self/mountinfo": [
    `33 32 0:30 ${top} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset`,
    `34 32 0:31 ${top} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct`,
  ].join("\n"),
  [`sys/fs/cgroup/cpu,cpuacct/${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`sys/fs/cgroup/cpu,cpuacct/${folder}/cpu.cfs_period_us`]: "100000\n",
});

describe("the CPU quota", () => {
  it.each([
    ["a container under version 2", version2("/", { ".": "150000 100000" }), 1.5],
    ["version 2 with no quota", version2("/", { ".": "max 100000" }), null],
    ["a group whose parent has less", version2("/pod/job", { pod: "50000 100000", "pod/job": "400000 100000" }), 0.5],
    ["a group beside one with a quota", version2("/ours", { ours: "max 100000", theirs: "100000 100000" }), null],
    ["a group outside what is mounted", version2("/../../host", { ".": "200000 100000" }), 2],
    ["a container under version 1", version1("/docker/4f2a", ".", 200_000), 2],
    ["version 1 with the host's groups in sight", version1("/", "docker/4f2a", 300_000), 3],
    ["version 1 with no quota", version1("/docker/4f2a", ".", -1), null],
    ["a file that holds no numbers", version2("/", { ".": "lots" }), null],
    ["a system with no control groups", {}, null],
  ])("of %s", (_, files, cores) => {
    expect(cpuQuota(project(files))).toBe(cores);
  });
});
