RSpec.describe User do
  it "tidies its email" do
    expect(User.create!(name: "Dan", email: " Dan@Library.example ").email).to eq("dan@library.example")
  end

  it "needs a name and an email of its own" do
    user = User.new(email: "ada@library.example").tap(&:validate)
    expect(user.errors.attribute_names).to eq(%i[name email])
  end

  it "is in good standing without fines" do
    expect(User.in_good_standing).to match_array(users(:ada, :ben))
  end

  describe "#loan_limit" do
    it "is higher for staff" do
      expect(users(:ada, :ben).map(&:loan_limit)).to eq([2, 5])
    end
  end

  describe "#charge" do
    it "adds up fines" do
      2.times { users(:ada).charge(250) }
      expect(users(:ada).reload).to have_attributes(fine_cents: 500, suspended?: false)
    end

    it "suspends past the limit" do
      users(:ada).charge(501)
      expect(users(:ada).reload).to be_suspended
    end
  end

  describe "#pay" do
    it "keeps the suspension while something is owed" do
      users(:cleo).pay(100)
      expect(users(:cleo).reload).to have_attributes(fine_cents: 500, suspended?: true)
    end

    it "lifts it once all is paid" do
      users(:cleo).pay(1000)
      expect(users(:cleo).reload).to have_attributes(fine_cents: 0, suspended?: false)
    end

    it "refuses nothing" do
      expect { users(:cleo).pay(0) }.to raise_error(ArgumentError)
    end
  end
end
