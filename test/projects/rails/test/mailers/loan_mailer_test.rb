require "test_helper"

class LoanMailerTest < ActionMailer::TestCase
  test "names the book and the date" do
    mail = LoanMailer.receipt(loans(:ada_earthsea))
    assert_equal [["ada@library.example"], "You borrowed A Wizard of Earthsea"], [mail.to, mail.subject]
    assert_includes mail.body.to_s, "2024-03-15"
  end
end
