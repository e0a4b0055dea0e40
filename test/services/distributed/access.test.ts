import { execaSync } from "execa";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { addressOf } from "../../../src/distributed/queue/address.js";
import { changeling, project } from "../../support/command.js";
import { describeWithRedis, ownRedis, QUICK, started, till } from "./support.js";

const PASSWORD = "hunter/2@#%";
const flags = (url, ...more) => ["--queue", url, "--run-id", "7", ...QUICK, ...more];
const DEBUG = { env: { CHANGELING_DEBUG: "1" }, all: true };

describe("a queue's URL", () => {
  it.each([
    ["redis://queue", "redis://queue:6379", { host: "queue", port: 6379, db: 0 }],
    ["redis://:a%2Fb@[::1]:7/3", "redis://[::1]:7", { host: "::1", port: 7, db: 3, password: "a/b" }],
    ["rediss://me:5%@queue/", "rediss://queue:6379", { username: "me", password: "5%", tls: { servername: "queue" } }],
  ])("may be %s", (url, label, options) => {
    expect(addressOf(url)).toMatchObject({ label, options });
  });

  it.each([
    "queue:6379",
    "http://:hunter@queue",
    "redis://:hunter/2@queue",
    "redis://:1#hunter@queue",
    "redis://queue/x",
  ])("may not be %s, which is not quoted", (url) =>
    expect(() => addressOf(url)).toThrow(/^--queue must be (?!.*hunter)/s),
  );

  it("needs a run's ID", async () => {
    const { exitCode, stderr } = await changeling(till(), ["work", "--run-id", "7"]);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("needs both --queue URL and --run-id ID")]);
  });
});

describeWithRedis("reaching Redis", () => {
  it("works with a user, a password and TLS, and writes the password nowhere", async () => {
    const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(project(), name));
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -days 2";
    const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
    execaSync("openssl", [...request.split(" "), ...names, "-keyout", key, "-out", certificate]);
    const redis = await ownRedis((port) => [
      ...["--port", "0", "--tls-port", `${port}`, "--tls-auth-clients", "no"],
      ...["--tls-cert-file", certificate, "--tls-key-file", key],
      ...["--user", "default", "off", "--user", "ci", "on", `>${PASSWORD}`, "~changeling:*", "+@all", "-@admin"],
    ]);
    await redis.start();
    const args = flags(`rediss://ci:${encodeURIComponent(PASSWORD)}@127.0.0.1:${redis.port}/2`, "Till#open?");
    const folder = till();

    const distrustful = await changeling(folder, args, DEBUG);
    expect([distrustful.exitCode, distrustful.all]).toEqual([
      3,
      expect.stringMatching(/TLS .*\n.*NODE_EXTRA_CA_CERTS/),
    ]);

    const env = { NODE_EXTRA_CA_CERTS: certificate };
    const both = [started(folder, [...args, "--report", "json"], env), started(till(), ["work", ...args], env)];
    const [coordinator, worker] = await Promise.all(both.map(({ ended }) => ended));
    expect([coordinator.exitCode, worker.exitCode, JSON.parse(coordinator.stdout).summary.score]).toEqual([0, 0, 100]);
    const saved = readdirSync(join(folder, ".changeling")).map((name) =>
      readFileSync(join(folder, ".changeling", name)),
    );
    expect([distrustful.all, coordinator.stdout, coordinator.stderr, worker.stderr, ...saved].join()).not.toContain(
      "hunter",
    );
  });

  it.each([
    ["a wrong password", "run", ":hunter3@", /WRONGPASS/],
    ["no password", "work", "", /NOAUTH/],
  ])("gives up at once on %s", async (_, command, credentials, cause) => {
    const redis = await (await ownRedis(() => ["--requirepass", PASSWORD])).start();
    const url = `redis://${credentials}127.0.0.1:${redis.port}`;
    const { exitCode, all } = await changeling(till(), [command, ...flags(url)], DEBUG);
    expect([exitCode, all]).toEqual([2, expect.stringMatching(cause)]);
    expect(all).not.toContain("hunter");
  });

  it("gives up on a Redis that is not there", async () => {
    const { port } = await ownRedis();
    const args = flags(`redis://:hunter2@127.0.0.1:${port}`, "--queue-timeout", "1");
    const { exitCode, all } = await changeling(till(), args, DEBUG);
    expect([exitCode, all]).toEqual([3, expect.stringContaining(`reach Redis at redis://127.0.0.1:${port} for 1 s`)]);
    expect(all).not.toContain("hunter");
  });

  it("names a Redis that is full", async () => {
    const redis = await (await ownRedis(() => ["--maxmemory", "1"])).start();
    const { exitCode, stderr } = await changeling(till(), flags(redis.url));
    expect([exitCode, stderr]).toEqual([3, expect.stringMatching(/Redis at \S+ refused: OOM/)]);
  });

  it("has a worker give up on a run that never comes, and leave no lasting key", async () => {
    const redis = await (await ownRedis()).start();
    const { exitCode, stderr } = await changeling(till(), ["work", ...flags(redis.url, "--queue-timeout", "4")]);
    expect([exitCode, stderr]).toEqual([3, expect.stringMatching(/No coordinator of the run 7 was heard of for 4 s/)]);
    const lasting = await redis.ask(async (client) =>
      Promise.all((await client.keys("*")).map((key) => client.ttl(key))),
    );
    expect(lasting).not.toContain(-1);
  });
});
