class LoanMailer < ActionMailer::Base
  default from: "desk@library.example"

  def receipt(loan)
    @loan = loan
    mail(to: loan.user.email, subject: "You borrowed #{loan.book.title}")
  end
end
