RSpec.describe LoanMailer do
  it "names the book and the date" do
    mail = LoanMailer.receipt(loans(:ada_earthsea))
    expect(mail).to have_attributes(to: ["ada@library.example"], subject: "You borrowed A Wizard of Earthsea")
    expect(mail.body.to_s).to include("2024-03-15")
  end
end
