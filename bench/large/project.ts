// A generated gem with RSpec tests. Each unit is one class of 100 lines, and ten tests.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const UNITS_A_FOLDER = 50;

/** Every test passes through this file, as through the base classes of an application. */
const SUPPORT = `module Support
  def self.cents(amount)
    (amount * 100).round
  end
end
`;

/** The tests leave some mutations alive and one branch uncovered. The class calls the one before it. */
const source = (name: string, neighbour: string): string => `# The account ${name}.
class ${name}
  LIMIT = 50

  attr_reader :entries

  def initialize(entries = [])
    @entries = entries
    @closed = false
  end

  # The sum of all entries.
  def total
    sum = 0
    entries.each do |entry|
      sum += entry.fetch(:amount) * entry.fetch(:count, 1)
    end
    sum
  end

  def add(label, amount)
    raise ArgumentError, "closed" if @closed

    entries << { label: label, amount: amount }
    self
  end

  def close
    return false if entries.empty?

    @closed = true
    true
  end

  def grade
    if total > LIMIT
      :large
    elsif total.positive?
      :small
    else
      :empty
    end
  end

  # The labels, each once.
  def labels
    entries
      .map { |entry| entry.fetch(:label) }
      .reject(&:empty?)
      .uniq
      .sort
  end

  def discount(kind)
    case kind
    when :member then total / 10
    when :staff then total / 2
    else 0
    end
  end

  def summary
    parts = []
    parts << "#{entries.size} entries"
    parts << "total #{total}" unless total.zero?
    parts.join(", ")
  end

  def find(label)
    found = entries.find do |entry|
      entry[:label] == label
    end
    found && found[:amount]
  end

  # The total in equal parts, with the rest on the first.
  def split(parts)
    share, rest = total.divmod(parts)
    shares = Array.new(parts, share)
    shares[0] += rest
    shares
  end

  def transfer(label)
    other = ${neighbour}.new
    amount = find(label)
    other.add(label, amount) if amount
    other.total
  end

  def to_h
    {
      cents: Support.cents(total),
      grade: grade,
      labels: labels,
      size: entries.size,
      open: !@closed
    }
  end
end
`;

const spec = (name: string): string => `RSpec.describe ${name} do
  let(:account) { ${name}.new([{ label: "tea", amount: 20, count: 2 }]).add("cake", 15) }

  before { Support.cents(1) }

  it("sums") { expect(account.total).to eq(55) }
  it("closes") { expect { account.close && account.add("jam", 1) }.to raise_error(ArgumentError, "closed") }
  it("grades") { expect([account, ${name}.new.add("a", 50), ${name}.new].map(&:grade)).to eq(%i[large small empty]) }
  it("lists labels") { expect(account.add("", 1).add("tea", 1).labels).to eq(%w[cake tea]) }
  it("discounts") { expect(%i[member guest].map { |kind| account.discount(kind) }).to eq([5, 0]) }
  it("sums up") { expect([account, ${name}.new].map(&:summary)).to eq(["2 entries, total 55", "0 entries"]) }
  it("finds") { expect(%w[cake jam].map { |label| account.find(label) }).to eq([15, nil]) }
  it("splits") { expect(account.split(3)).to eq([19, 18, 18]) }
  it("transfers") { expect(%w[cake jam].map { |label| account.transfer(label) }).to eq([15, 0]) }
  it("exports") { expect(account.to_h).to eq(cents: 5500, grade: :large, labels: %w[cake tea], size: 2, open: true) }
end
`;

export function generateProject(folder: string, units: number): void {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const digits = (number: number): string => String(number).padStart(5, "0");
  const features = Array.from({ length: units }, (_, unit) => {
    const feature = `accounts/part_${digits(Math.floor(unit / UNITS_A_FOLDER))}/account_${digits(unit)}`;
    const [name, neighbour] = [unit, (unit + units - 1) % units].map((it) => `Account${digits(it)}`);
    write(`lib/${feature}.rb`, source(name!, neighbour!));
    write(`spec/${feature}_spec.rb`, spec(name!));
    return feature;
  });
  write("lib/support.rb", SUPPORT);
  write("lib/books.rb", ["support", ...features].map((feature) => `require "${feature}"\n`).join(""));
  write("spec/spec_helper.rb", 'require "books"\n');
  write(".rspec", "--require spec_helper\n");
}
