import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { judged, project } from "../../support/command.js";
import { describeWithRedis, ownRedis, QUICK, started, substance, till, TILL, until } from "./support.js";

/** A run that stands still in its middle until `release`: Redis has some verdicts, and the worker is on a mutation. */
async function midRun(settings) {
  const redis = await (await ownRedis(settings)).start();
  const hold = join(project({ hold: "" }), "hold");
  const flags = ["--queue", redis.url, "--run-id", "7", "--timeout", "170", "--queue-timeout", "40", ...QUICK];
  const work = (...more) =>
    started(till(), ["work", ...flags, "--writable", join(hold, ".."), ...more], { HOLD: hold });
  const coordinate = () => started(till(), [...flags, "--report", "json"]);
  const [worker, coordinator] = [work(), coordinate()];
  await until(() => existsSync(`${hold}.reached`));
  await until(() => redis.ask((client) => client.xlen("changeling:{7}:results")));
  return { redis, worker, coordinator, work, coordinate, release: () => rmSync(hold) };
}

/** How many mutations a worker said that it judged. */
const judgedBy = async ({ ended }) => Number(/Judged (\d+) mutations?\nThe run/.exec((await ended).stderr)[1]);

describeWithRedis("in the middle of a run", () => {
  let single, judgeable;
  beforeAll(async () => {
    single = substance((await judged(till(), QUICK)).report);
    judgeable = single.summary.killed + single.summary.alive;
  });

  it("a killed worker's batch goes to one that joins later", async () => {
    const { worker, coordinator, work, release } = await midRun();
    await worker.kill("SIGKILL");
    release();
    const heir = work();
    expect(substance(await coordinator.report())).toEqual(single);
    expect(await judgedBy(heir)).toBeLessThan(judgeable);
  });

  it("an interrupted worker's batch goes to one that joins later", async () => {
    const { worker, coordinator, work, release } = await midRun();
    expect((await worker.kill("SIGTERM")).exitCode).toBe(130);
    release();
    work();
    expect(substance(await coordinator.report())).toEqual(single);
  });

  it("a killed coordinator resumes, and nothing is judged twice", async () => {
    const { worker, coordinator, coordinate, release } = await midRun();
    await coordinator.kill("SIGKILL");
    const resumed = coordinate();
    release();
    expect(substance(await resumed.report())).toEqual(single);
    expect(await judgedBy(worker)).toBe(judgeable);
  });

  it.each([
    ["with its data", ["--appendonly", "yes"]],
    ["empty", []],
  ])("Redis is killed and comes back %s", async (_, settings) => {
    const { redis, worker, coordinator, release } = await midRun(() => settings);
    await redis.kill();
    release();
    await coordinator.says(/Waiting up to 40 s for Redis/);
    await redis.start();
    expect(substance(await coordinator.report())).toEqual(single);
    expect(await judgedBy(worker)).toBe(judgeable);
  });

  it("every key expires, and none holds code", async () => {
    const { redis, worker, coordinator } = await midRun();
    const READ = {
      hash: ["hgetall"],
      list: ["lrange", 0, -1],
      zset: ["zrange", 0, -1],
      set: ["smembers"],
      string: ["get"],
      stream: ["xrange", "-", "+"],
    };
    await Promise.all([worker.kill("SIGKILL"), coordinator.kill("SIGKILL")]);
    const keys = await redis.ask(async (client) => {
      const describe = async (key) => {
        const [command, ...args] = READ[await client.type(key)] ?? ["exists"];
        return { key, ttl: await client.ttl(key), value: await client.call(command, key, ...args) };
      };
      return Promise.all((await client.keys("*")).map(describe));
    });
    expect(keys.filter(({ key, ttl }) => ttl === -1 || !key.startsWith("changeling:{7}:"))).toEqual([]);
    const everything = JSON.stringify(keys);
    expect(everything).toContain("evil:Till#spare");
    const bodies = [...TILL["lib/till.rb"].matchAll(/ = (.{6,})/g)].map(([, body]) => body);
    expect([...bodies, "expect("].filter((code) => everything.includes(code))).toEqual([]);
  });
});
