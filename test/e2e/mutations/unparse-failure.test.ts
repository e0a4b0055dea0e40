import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { mutate } from "./support.js";

const CODE = `# encoding: us-ascii
class Price
  def label
    pair("a",
         "b")
  end

  def unit = "c"

  def amount = 1
end
`;

/** Each string becomes `"€"`, which a US-ASCII file cannot hold. */
const EURO = {
  operators: { "currency/euro": "No test checks the currency." },
  mutators: { str: () => [["currency/euro", { type: "str", value: "€" }]] },
};

beforeEach(() => void vi.stubEnv("CHANGELING_DEBUG", ""));
afterEach(() => void vi.unstubAllEnvs());

it("counts the mutations of each subject that cannot be written as Ruby, and keeps the others", async () => {
  const { mutations, notices } = await mutate(CODE, { mutators: [EURO] });
  const cause = String.raw`"\"€\"" cannot be written in US-ASCII`;
  const nextStep = "Correct the plugin that yields it, or pass --skip-operator currency/euro.";
  expect(notices).toEqual([
    "lib/example.rb:3: Left out 2 mutations of Price#label that could not be written as Ruby " +
      `(first currency/euro on line 4: ${cause}). ${nextStep}`,
    "lib/example.rb:8: Left out 1 mutation of Price#unit that could not be written as Ruby " +
      `(first currency/euro on line 8: ${cause}). ${nextStep}`,
  ]);
  const builtIn = await mutate(CODE);
  expect(mutations.map(({ id }) => id)).toEqual(builtIn.mutations.map(({ id }) => id));
});

it("gives no notice once the operator is skipped", async () => {
  const { notices } = await mutate(CODE, { mutators: [EURO], skipOperators: ["currency/euro"] });
  expect(notices).toEqual([]);
});

it("throws the unparser's error under CHANGELING_DEBUG", async () => {
  vi.stubEnv("CHANGELING_DEBUG", "1");
  await expect(mutate(CODE, { mutators: [EURO] })).rejects.toThrow("cannot be written in US-ASCII");
});
