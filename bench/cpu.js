import { existsSync, readdirSync, readFileSync } from "node:fs";

const TICKS_A_SECOND = 100;

/** The seconds that a process and all below it have computed so far. NaN where there is no /proc. */
export function cpuSeconds(root) {
  if (!existsSync("/proc/self/stat")) return NaN;
  const all = readdirSync("/proc").flatMap((pid) => (/^\d+$/.test(pid) ? statOf(pid) : []));
  const below = ({ pid, ticks }) => all.reduce((sum, it) => sum + (it.parent === pid ? below(it) : 0), ticks);
  return below(all.find(({ pid }) => pid === root) ?? { ticks: 0 }) / TICKS_A_SECOND;
}

function statOf(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "latin1").replace(/.*\) /s, "").split(" ").map(Number);
    // Its own time, and that of the children that it has waited for.
    return [{ pid: Number(pid), parent: fields[1], ticks: fields[11] + fields[12] + fields[13] + fields[14] }];
  } catch {
    return [];
  }
}
