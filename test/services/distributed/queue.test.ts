import { execaSync } from "execa";
import { beforeAll, expect, it } from "vitest";
import { changeling, judged, write } from "../../support/command.js";
import { describeWithRedis, ownRedis, QUICK, started, substance, till, TILL } from "./support.js";

const flags = (redis, ...more) => ["--queue", redis.url, "--run-id", "build 7/ä", ...QUICK, ...more];
const JSON_REPORT = ["--report", "json"];

describeWithRedis("a run on a queue", () => {
  let single;
  beforeAll(async () => {
    single = await judged(till(), QUICK);
  });

  it("gives the report of a single run, though its two workers and itself start before Redis", async () => {
    const redis = await ownRedis();
    const workers = [1, 2].map(() => started(till(), ["work", ...flags(redis)]));
    const coordinator = started(till(), [...flags(redis), ...JSON_REPORT]);
    await coordinator.says(/Waiting up to 60 s for Redis at redis:\/\/127\.0\.0\.1:\d+ \(ECONNREFUSED\)/);
    await redis.start();
    expect(substance(await coordinator.report())).toEqual(substance(single.report));
    expect((await coordinator.ended).exitCode).toBe(1);
    for (const { ended } of workers) expect(await ended).toMatchObject({ exitCode: 0, stdout: "" });

    // Its reports can be had again without a worker.
    const again = await judged(till(), flags(redis));
    expect(substance(again.report)).toEqual(substance(single.report));
  });

  it("refuses a worker and a second coordinator with other sources, and then gives up for want of a worker", async () => {
    const redis = await (await ownRedis()).start();
    const other = till({ "lib/till.rb": TILL["lib/till.rb"].replace("9", "8") });
    const coordinator = started(till(), flags(redis));
    await coordinator.says(/Waiting up to 60 s for a worker of the run build 7\/ä/);
    const worker = await changeling(other, ["work", ...flags(redis, "--operators", "full")]);
    expect(worker.stderr).toMatch(/their sources differ \(in lib\/\), and their config differs \(in operators\)/);
    const second = await changeling(other, flags(redis));
    expect(second.stderr).toMatch(/is another one than this: their sources differ.*\nUse a new --run-id/);
    const interrupted = await coordinator.kill("SIGINT");
    const lonely = await changeling(till(), flags(redis, "--queue-timeout", "5"));
    expect(lonely.stderr).toMatch(
      /No worker took part in the run .* for 5 s.*\nThe last one to give up was .* do not match/,
    );
    expect([worker, second, interrupted, lonely].map(({ exitCode }) => exitCode)).toEqual([3, 3, 130, 3]);
  });

  it("carries a failed neutral without the code that it quotes", async () => {
    const redis = await (await ownRedis()).start();
    const files = {
      "spec/red_spec.rb":
        "RSpec.describe(Till) do\n  it('is red') do\n    expect(Till.new.spare).to be(nil)\n  end\nend\n",
    };
    started(till(files), ["work", ...flags(redis)]);
    const { exitCode, report } = await judged(till(files), [...flags(redis), "Till#spare"]);
    const [{ neutralFailure, mutations }] = report.subjects;
    expect([exitCode, report.tests[neutralFailure.test].description]).toEqual([3, "Till is red"]);
    expect(neutralFailure.output).toContain(":spare");
    expect(neutralFailure.output).not.toContain("Till.new.spare");
    expect(mutations.map(({ status }) => status)).toContain("unjudged");
  });

  it("takes --since from the coordinator, for a worker that has no history", async () => {
    const redis = await (await ownRedis()).start();
    const change = { "lib/Drawer.rb": "class Drawer\n  def size = 1\nend\n" };
    const folder = till();
    const git = (...args) =>
      execaSync("git", ["-c", "user.name=a", "-c", "user.email=a@example.com", ...args], { cwd: folder });
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) git(...args);
    const worker = started(till(change), ["work", ...flags(redis)]);
    const { report, mutations } = await judged(write(folder, change), flags(redis, "--since", "HEAD"));
    expect(report.subjects.map(({ expression }) => expression)).toEqual(["Drawer#size"]);
    expect(report.summary.statuses.uncovered).toBe(mutations.length);
    expect((await worker.ended).exitCode).toBe(0);
  });
});

it("loads nothing of the queue without --queue", async () => {
  const { stderr, exitCode } = await changeling(till(), ["--dry-run", "--shard", "1/2"], {
    env: { NODE_DEBUG: "esm" },
  });
  expect([exitCode, stderr.includes("cli/main.js"), /bullmq|ioredis|coordinator/.test(stderr)]).toEqual([
    0,
    true,
    false,
  ]);
});
