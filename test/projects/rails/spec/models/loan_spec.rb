RSpec.describe Loan do
  let(:loan) { loans(:ada_earthsea) }

  describe ".overdue" do
    it "lists the oldest first" do
      expect(Loan.overdue(Date.new(2024, 3, 16))).to eq(loans(:ben_dispossessed, :ada_earthsea))
    end

    it "leaves out what is due today" do
      expect(Loan.overdue(Date.new(2024, 3, 15))).to eq([loans(:ben_dispossessed)])
    end
  end

  describe "#days_late" do
    it "counts to the return, or else to today" do
      expect(loans(:ada_returned).days_late(Date.new(2024, 6, 1))).to eq(2)
      expect([1, 18].map { |day| loan.days_late(Date.new(2024, 3, day)) }).to eq([0, 3])
    end
  end

  describe "#renew" do
    it "extends a loan twice" do
      expect(Array.new(3) { loan.renew(Date.new(2024, 3, 1)) }).to eq([true, true, false])
      expect(loan.reload.due_on).to eq(Date.new(2024, 4, 12))
    end

    it "refuses a late loan" do
      expect(loan.renew(Date.new(2024, 3, 16))).to be(false)
    end
  end

  describe "#close" do
    it "charges for each late day" do
      loan.close(Date.new(2024, 3, 17))
      expect(loan.reload.returned_on).to eq(Date.new(2024, 3, 17))
      expect(users(:ada).reload.fine_cents).to eq(50)
    end
  end

  context "when it is really committed" do
    self.use_transactional_tests = false

    it "sends a receipt" do
      lend = -> { Loan.create!(book: books(:lathe), user: users(:ben), due_on: Date.new(2024, 5, 1)) }
      expect(&lend).to have_enqueued_mail(LoanMailer, :receipt)
    end
  end
end
