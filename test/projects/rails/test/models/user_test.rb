require "test_helper"

class UserTest < ActiveSupport::TestCase
  def standing(name) = users(name).reload.then { |user| [user.fine_cents, user.suspended?] }

  test "tidies its email" do
    assert_equal "dan@library.example", User.create!(name: "Dan", email: " Dan@Library.example ").email
  end

  test "needs a name and an email of its own" do
    assert_equal %i[name email], User.new(email: "ada@library.example").tap(&:validate).errors.attribute_names
  end

  test "is in good standing without fines" do
    assert_equal %w[Ada Ben], User.in_good_standing.map(&:name).sort
  end

  test "may borrow more as staff" do
    assert_equal [2, 5], users(:ada, :ben).map(&:loan_limit)
  end

  test "is suspended past the limit of fines" do
    2.times { users(:ada).charge(250) }
    assert_equal [500, false], standing(:ada)
    users(:ada).charge(1)
    assert_equal [501, true], standing(:ada)
  end

  test "is suspended until all is paid" do
    users(:cleo).pay(100)
    assert_equal [500, true], standing(:cleo)
    users(:cleo).pay(1000)
    assert_equal [0, false], standing(:cleo)
  end

  test "cannot pay nothing" do
    assert_raises(ArgumentError) { users(:cleo).pay(0) }
  end
end
