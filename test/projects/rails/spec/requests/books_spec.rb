RSpec.describe BooksController do
  it "lists what matches, the newest first" do
    get "/books", params: { q: "the " }
    expect(response.body.scan(%r{/books/([\w-]+)}).flatten).to eq(%w[the-dispossessed lathe])
  end

  it "shows a book" do
    get "/books/earthsea"
    expect(response.parsed_body).to eq("title" => "A Wizard of Earthsea", "available" => true)
  end

  it "does not find an unknown one" do
    get "/books/unknown"
    expect(response).to have_http_status(:not_found)
  end

  it "creates a book from what is permitted" do
    post "/books", params: { book: { title: "Optics", author_id: authors(:euclid).id, year: 1557, copies: 9 } }
    expect(response).to redirect_to("/books/optics")
    expect(Book.from_param("optics")).to have_attributes(year: 1557, copies: 1)
  end

  it "says why it cannot create one" do
    post "/books", params: { book: { title: "Optics" } }
    expect([response.status, response.parsed_body]).to eq([422, ["Author must exist"]])
  end

  it "updates a book" do
    statuses = ["Heaven", ""].map { |title| patch "/books/lathe", params: { book: { title: } } }
    expect([*statuses, books(:lathe).reload.title]).to eq([204, 422, "Heaven"])
  end

  it "deletes only a book that was never lent" do
    expect(%w[lathe earthsea].map { |slug| delete "/books/#{slug}" }).to eq([204, 409])
  end
end
