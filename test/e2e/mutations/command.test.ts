import { expect, it } from "vitest";
import { changeling, copyOf, judged } from "../../support/command.js";

const CART = `class Cart
  def total(items)
    logger.info("adding")
    items.size == @limit # changeling:disable regexp
  end
end
`;
const folder = copyOf("book", { "lib/cart.rb": CART });
const DRY = ["--dry-run", "Cart"];
const operators = ({ mutations }) => new Set(mutations.map(({ operator }) => operator));

it("counts ignored mutations, lists them with their edits, and reports a stale comment", async () => {
  const run = await judged(folder, DRY);
  const ignored = run.mutations.filter(({ status }) => status === "ignored");
  expect(ignored.map(({ edits }) => edits[0].text)).toContain('""');
  expect(run.report.summary.statuses.ignored).toBe(ignored.length);
  expect(run.stderr).toContain("lib/cart.rb:4: `# changeling:disable` no longer silences anything.");
  expect(operators(run)).not.toContain("strict/equality");
});

it("takes the set of operators, those to skip and the kinds of noise", async () => {
  const configured = copyOf("book", { "lib/cart.rb": CART, ".changeling.yml": "noise: { logging: false }\n" });
  const run = await judged(configured, [
    ...DRY,
    "--operators",
    "full",
    "--skip-operator",
    "send",
    "--skip-operator",
    "def/raise",
  ]);
  expect([...operators(run)].filter((name) => /^(send|def|strict)\//.test(name))).toEqual([
    "def/empty",
    "def/super",
    "strict/equality",
    "strict/reader",
  ]);
  expect(run.report.summary.statuses.ignored).toBe(0);
});

it("refuses to skip an operator that does not exist", async () => {
  const { exitCode, stderr } = await changeling(folder, [...DRY, "--skip-operator", "reciever"]);
  expect(stderr).toContain("There is no operator or family reciever. Did you mean send/receiver");
  expect(exitCode).toBe(2);
});
