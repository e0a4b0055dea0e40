// A small project with many choices, each of which is an edit that a cache could miss. Its tests pass for all of them.

/** The first value of each is the one that the project starts with. */
export const CHOICES = {
  // Methods. `extra` and `large` run only under a mutation, unless a test of their own is switched on.
  floor: [1, 6],
  rate: [2, 7],
  extra: [0, -9],
  large: [false, true],
  fee: [4, 2],
  step: [1, 2],
  brand: [null, 1, 3],
  outletFloor: [null, 0, 9],
  giftFee: [null, 1, 4],
  text: [null, "a", "abc"],
  unit: ["", "(size = 1)"],
  comment: ["", "# A comment.\n\n"],
  // The rest.
  limit: [9, 3],
  data: [5, 3],
  // Tests, and their set-up.
  net: [7, 20],
  price: ["loose", "exact", "absent"],
  cheap: ["absent", "loose", "exact"],
  small: ["exact", "absent"],
  big: ["absent", "exact"],
  label: ["loose", "exact", "absent"],
  outlet: ["loose", "exact"],
  firstRate: ["exact", "loose", "absent"],
  otherRate: ["absent", "exact", "loose"],
  charge: ["loose", "exact"],
  printed: ["loose", "absent"],
  tax: ["absent", "loose", "exact"],
  bonus: ["loose", "exact"],
};

export const START = Object.fromEntries(Object.entries(CHOICES).map(([name, values]) => [name, values[0]]));

function sources(it) {
  return {
    ".changeling.yml": "confirm_below: 0\n",
    "data/bonus.txt": String(it.data),
    "lib/shop.rb": `${it.comment}class Shop
  LIMIT = ${it.limit}
  autoload :Tax, "tax"
  def self.rate_for(key) = (@rates ||= {})[key] ||= key + ${it.step}
  def price(net) = net > floor ? net : fallback
  def floor = ${it.floor}
  def fallback = ${it.rate} + extra
  def extra${it.unit} = ${it.extra}
  def small?(size) = size < LIMIT || large
  def large = ${it.large}
  def label = respond_to?(:brand) ? brand : 2
  ${it.brand === null ? "" : `def brand = ${it.brand}`}
  def charge(kind) = respond_to?("#{kind}_fee") ? send("#{kind}_fee") : 2
  ${it.giftFee === null ? "" : `def gift_fee = ${it.giftFee}`}
  ${it.text === null ? "" : `def to_s = "${it.text}"`}
  def bonus = File.read("data/bonus.txt").to_i
end

class Outlet < Shop
  ${it.outletFloor === null ? "" : `def floor = ${it.outletFloor}`}
end`,
    "lib/tax.rb": `class Shop::Tax\n  def fee = ${it.fee}\nend`,
  };
}

/** For each test that is switched on, its name and the condition that it checks. */
function checks(it) {
  const price = (net, floor = it.floor) => (net > floor ? net : it.rate + it.extra);
  const values = {
    price: ["Shop.new.price(net)", price(it.net)],
    cheap: ["Shop.new.price(1)", price(1)],
    small: ["Shop.new.small?(2)", true],
    big: ["Shop.new.small?(9)", it.large],
    label: ["Shop.new.label", it.brand ?? 2],
    outlet: ["Outlet.new.price(8)", price(8, it.outletFloor ?? it.floor)],
    firstRate: ["Shop.rate_for(1)", 1 + it.step],
    otherRate: ["Shop.rate_for(5)", 5 + it.step],
    charge: ['Shop.new.charge("GIFT".downcase)', it.giftFee ?? 2],
    printed: ['"#{Shop.new}".size', 1],
    tax: ["Shop::Tax.new.fee", it.fee],
    bonus: ["Shop.new.bonus", it.data],
  };
  return Object.entries(values)
    .filter(([name]) => it[name] !== "absent")
    .map(([name, [code, value]]) => [
      name,
      `${code} ${it[name] === "exact" ? `== ${value}` : `>= ${Math.min(1, value)}`}`,
    ]);
}

export const FRAMEWORKS = {
  RSpec: (it) => ({
    ...sources(it),
    ".rspec": "--require shop --order rand",
    "spec/shop_spec.rb": `${it.comment}RSpec.describe Shop do
  let(:net) { ${it.net} }
${checks(it)
  .map(([, check]) => `  it { expect(${check}).to be(true) }`)
  .join("\n")}
end`,
  }),
  Minitest: (it) => ({
    ...sources(it),
    "test/shop_test.rb": `${it.comment}require "minitest/autorun"
require "shop"
class ShopTest < Minitest::Test
  def net = ${it.net}
${checks(it)
  .map(([name, check]) => `  def test_${name} = assert_equal(true, ${check})`)
  .join("\n")}
end`,
  }),
};
