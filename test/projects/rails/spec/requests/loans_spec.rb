RSpec.describe LoansController do
  before { travel_to Time.utc(2024, 3, 4) }

  it "lends a book" do
    post "/books/lathe/loans", params: { user_id: users(:ada).id }
    expect([response.status, response.parsed_body]).to eq([201, { "due_on" => "2024-03-18" }])
  end

  it "passes on a refusal" do
    post "/books/lathe/loans", params: { user_id: users(:cleo).id }
    expect([response.status, response.parsed_body]).to eq([403, { "error" => "Cleo may not borrow" }])
  end

  it "takes a book back" do
    delete "/loans/#{loans(:ada_earthsea).id}"
    expect(loans(:ada_earthsea).reload.returned_on).to eq(Date.new(2024, 3, 4))
  end
end
