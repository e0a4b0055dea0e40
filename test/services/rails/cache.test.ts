import { describe, expect, it } from "vitest";
import { statusOf } from "../../e2e/run/support.js";
import { judged, write } from "../../support/command.js";
import { application, DOOR, ENV, HAS_RAILS, JUST_THE_DOOR } from "./application.js";

describe.skipIf(!HAS_RAILS)("a cached verdict", { timeout: 600_000 }, () => {
  it("goes with a change to a locale that Bootsnap reads, and with a new locale", async () => {
    const root = application({
      ...DOOR,
      "config/locales/door.yml": "en: { door: { 'true': Come in, 'false': Come in } }",
      "spec/door_spec.rb": 'RSpec.describe(Door) { it { expect(I18n.t("door.#{subject.open?}")).to eq("Come in") } }',
    });
    const judge = async (files) => {
      const { mutations } = await judged(write(root, files), JUST_THE_DOOR, { env: ENV });
      return [statusOf(mutations, "def open? = false"), mutations.every(({ cached }) => cached)];
    };
    expect(await judge({})).toEqual(["alive", false]);
    expect(await judge({})).toEqual(["alive", true]);
    const shut = "en: { door: { 'true': Come in, 'false': Keep out } }";
    expect(await judge({ "config/locales/door.yml": shut })).toEqual(["killed", false]);
    const overriding = "en: { door: { 'false': Come in } }";
    expect(await judge({ "config/locales/later.yml": overriding })).toEqual(["alive", false]);
  });
});
