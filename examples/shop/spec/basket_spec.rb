# frozen_string_literal: true

require "basket"

# Every line and branch is covered, but no example tries a basket of exactly 5000.
RSpec.describe Basket do
  it "adds up its prices" do
    expect(Basket.new([1200, 800]).subtotal).to eq(2000)
  end

  it "charges for shipping a small order" do
    expect(Basket.new([1200]).total).to eq(1699)
  end

  it "ships a large order for free" do
    expect(Basket.new([4000, 3000]).total).to eq(7000)
  end
end
