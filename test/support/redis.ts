import { execa } from "execa";
import { Redis } from "ioredis";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";

export const HAS_REDIS = spawnSync("redis-server", ["--version"]).status === 0;

/** A port on loopback that nothing listens on. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis of our own on loopback, with its files in `folder`. Nothing runs until `start`. */
export async function redisServer(folder, settings = () => []) {
  const port = await freePort();
  let child;
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async start() {
      const own = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--save", "", ...settings(port)];
      child = execa("redis-server", own, { reject: false });
      let log = "";
      const ready = new Promise((resolve) =>
        child.stdout.on("data", (chunk) => /ready to accept connections/i.test((log += chunk)) && resolve(true)),
      );
      if ((await Promise.race([ready, child])) !== true) throw new Error(`redis-server did not start:\n${log}`);
      return this;
    },
    async kill() {
      child?.kill("SIGKILL");
      await child;
    },
    /** Gives what `use` makes of a connection. */
    async ask(use) {
      const client = new Redis({ host: "127.0.0.1", port });
      return use(client).finally(() => client.disconnect());
    },
  };
}
