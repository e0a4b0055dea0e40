import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { conclude } from "../../../src/report/conclude.js";
import { render } from "../../../src/report/formats/html.js";
import { enlarged } from "./enlarged.js";
import { AWKWARD_PATH, awkwardRun, MARKUP, program } from "./support.js";

// Ubuntu's Chromium is a snap, which cannot read our files in /tmp.
const CHROME = ["google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"];
const executablePath = program("chromium", CHROME);

describe.skipIf(!executablePath)("the HTML report in Chromium", () => {
  let run, browser, page;
  const troubles = [];
  const open = async (name, view = "#subjects") => {
    await page.goto("about:blank");
    await page.goto(pathToFileURL(join(run.folder, "out", name)).href + view);
  };
  const column = (place) => page.locator(`tbody td:nth-child(${place})`).allTextContents();

  beforeAll(async () => {
    run = await awkwardRun(["html"]);
    browser = await chromium.launch({ executablePath });
    page = await (await browser.newContext({ offline: true })).newPage();
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("dialog", (dialog) => troubles.push(dialog.message()));
    page.on("request", (request) => /^(file:.*\.html|data:.*)$/.test(request.url()) || troubles.push(request.url()));
  });
  afterEach(() => expect(troubles.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  it("leads with the gaps, each with its sentence, its clearest change and its other findings", async () => {
    await open("report.html", "");
    expect(await page.locator("article").count()).toBe(run.report.gaps.length);
    const first = page.locator("article").first();
    expect(await first.locator("p").textContent()).toBe(
      "Test with size just below, at and just above 2, and check the outcome.",
    );
    expect(await first.locator("ins").textContent()).toContain("size >= 2");
    await first.getByText("Its other findings").click();
    await expect.poll(() => first.locator("pre").count()).toBe(run.report.gaps[0].mutations.length);
    await page.getByRole("link", { name: "Subjects" }).click();
    await page.getByRole("searchbox").waitFor();
  });

  it("lists the subjects worst first, and sorts and filters them", async () => {
    await open("report.html");
    expect(await column(1)).toEqual(["Sign#red", "Sign#text", "Sign#|"]);
    await page.getByRole("button", { name: "Killed" }).click();
    expect((await column(1))[0]).toBe("Sign#|");
    await page.getByRole("button", { name: "Killed" }).click();
    expect((await column(1))[2]).toBe("Sign#|");
    await page.getByRole("searchbox").fill("TEXT");
    expect(await column(2)).toEqual([`${AWKWARD_PATH}:7`]);
  });

  it("clicks through to a finding, its tests and its place in the source", async () => {
    await open("report.html");
    await page.getByRole("link", { name: "Sign#|" }).click();
    const card = page.locator("article", { hasText: "size >= 2" });
    expect(await card.locator("del").textContent()).toContain(`size > 2 # ${MARKUP} \\x1b]0;title\\x07 \\xff`);
    await card.getByText("The tests that ran").click();
    expect(await card.locator("li").first().textContent()).toContain(`is large ${MARKUP}`);

    await card.getByRole("link", { name: "Show in the source" }).click();
    await page.locator("mte-file .diff-new", { hasText: "size >= 2" }).waitFor();
    await page.locator("mte-drawer-mutant", { hasText: "comparison/boundary" }).waitFor({ state: "attached" });
    expect(await page.locator("mte-file tr.line").nth(2).textContent()).toContain(MARKUP);
    expect(await page.locator("img").count()).toBe(0);

    await page.goBack();
    await card.waitFor();
  });

  it("shows the output of a failed neutral as text", async () => {
    await open("report.html");
    await page.getByRole("link", { name: "Sign#red" }).click();
    expect(await page.locator("article").textContent()).toContain(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
  });

  it("shows a long table a page at a time", async () => {
    const large = conclude(enlarged(run.report, 200 * run.report.summary.mutations), 1);
    writeFileSync(join(run.folder, "out/large.html"), [...render(large)].join(""));
    await open("large.html");
    await page.getByRole("button", { name: "Show more (100 left)" }).click();
    expect(await page.locator("tbody tr").count()).toBe(600);
  });
});
