import { execa } from "execa";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { COMMAND, project } from "../../support/command.js";

/** Runs the command in a window of a tmux server of its own, after a line `BEFORE` and up to a line `EXIT code`. */
export async function terminal(cwd, args, { columns = 80, rows = 24, env = {} } = {}) {
  const socket = join(project(), "tmux");
  const person = { CI: undefined, CONTINUOUS_INTEGRATION: undefined, NO_COLOR: undefined, FORCE_COLOR: undefined };
  const tmux = async (...words) =>
    (await execa("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...words], { cwd, env: { ...person, ...env } }))
      .stdout;
  const script = 'trap : INT; echo BEFORE; "$@"; echo "EXIT $?"; exec cat';
  const command = ["sh", "-c", script, "sh", process.execPath, COMMAND, ...args];
  await tmux("new-session", "-d", "-x", `${columns}`, "-y", `${rows}`, ...command);
  onTestFinished(() => tmux("kill-server"));

  const screen = (...flags) => tmux("capture-pane", "-p", ...flags);
  return {
    screen,
    press: (...keys) => tmux("send-keys", ...keys),
    type: (text) => tmux("send-keys", "-l", text),
    resize: (x, y) => tmux("resize-window", "-x", `${x}`, "-y", `${y}`),
    /** Waits until one screen has all of these, and gives it. */
    async shows(...patterns) {
      let seen;
      const look = async () => {
        seen = await screen();
        for (const pattern of patterns) expect(seen).toMatch(pattern);
        return true;
      };
      await expect.poll(look, { timeout: 150_000, interval: 150 }).toBe(true);
      return seen;
    },
  };
}
