# frozen_string_literal: true

# What a customer is about to buy. Prices are in cents.
class Basket
  def initialize(prices)
    @prices = prices
  end

  def subtotal
    @prices.sum
  end

  def shipping
    subtotal >= 5000 ? 0 : 499
  end

  def total
    subtotal + shipping
  end
end
