require "test_helper"

class LoanTest < ActiveSupport::TestCase
  include ActionMailer::TestHelper

  uses_transaction "test_sends_a_receipt_once_it_is_really_committed"

  setup { @loan = loans(:ada_earthsea) }

  test "is overdue from the day after, the oldest first" do
    assert_equal [loans(:ben_dispossessed)], Loan.overdue(Date.new(2024, 3, 15)).to_a
    assert_equal loans(:ben_dispossessed, :ada_earthsea), Loan.overdue(Date.new(2024, 3, 16)).to_a
  end

  test "is late until its return, or else until today" do
    assert_equal 2, loans(:ada_returned).days_late(Date.new(2024, 6, 1))
    assert_equal [0, 3], [1, 18].map { |day| @loan.days_late(Date.new(2024, 3, day)) }
  end

  test "is renewed twice" do
    assert_equal [true, true, false], Array.new(3) { @loan.renew(Date.new(2024, 3, 1)) }
    assert_equal Date.new(2024, 4, 12), @loan.reload.due_on
  end

  test "is not renewed when late" do
    assert_equal false, @loan.renew(Date.new(2024, 3, 16))
  end

  test "charges for each late day" do
    @loan.close(Date.new(2024, 3, 17))
    assert_equal [Date.new(2024, 3, 17), 50], [@loan.reload.returned_on, users(:ada).reload.fine_cents]
  end

  test "sends a receipt once it is really committed" do
    assert_enqueued_emails(1) { Loan.create!(book: books(:lathe), user: users(:ben), due_on: Date.new(2024, 5, 1)) }
  end
end
