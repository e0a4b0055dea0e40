require "test_helper"

class CheckoutTest < ActiveSupport::TestCase
  def checkout(user, book, day = 4) = Checkout.new(users(user), books(book)).call(Date.new(2024, 3, day))

  test "lends for two weeks" do
    assert_equal Date.new(2024, 3, 18), checkout(:ada, :lathe).loan.reload.due_on
  end

  test "moves a date past the weekend" do
    assert_equal Date.new(2024, 3, 18), checkout(:ada, :lathe, 2).loan.due_on
  end

  test "refuses a suspended user" do
    assert_equal [nil, "Cleo may not borrow"], checkout(:cleo, :lathe).to_a
  end

  test "refuses past the limit" do
    checkout(:ada, :lathe)
    assert_equal "Ada has too many books out", checkout(:ada, :earthsea).error
  end

  test "refuses a book that is out" do
    assert_equal "No copy of The Dispossessed is in", checkout(:ada, :dispossessed).error
  end
end
