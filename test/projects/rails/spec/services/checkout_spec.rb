RSpec.describe Checkout do
  def checkout(user, book, day = 4) = Checkout.new(users(user), books(book)).call(Date.new(2024, 3, day))

  it "lends for two weeks" do
    expect(checkout(:ada, :lathe).loan).to have_attributes(persisted?: true, due_on: Date.new(2024, 3, 18))
  end

  it "moves a date past the weekend" do
    expect(checkout(:ada, :lathe, 2).loan.due_on).to eq(Date.new(2024, 3, 18))
  end

  it "refuses a suspended user" do
    expect(checkout(:cleo, :lathe)).to have_attributes(loan: nil, error: "Cleo may not borrow")
  end

  it "refuses past the limit" do
    checkout(:ada, :lathe)
    expect(checkout(:ada, :earthsea).error).to eq("Ada has too many books out")
  end

  it "refuses a book that is out" do
    expect(checkout(:ada, :dispossessed).error).to eq("No copy of The Dispossessed is in")
  end
end
