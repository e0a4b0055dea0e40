RSpec.describe Book do
  def book(**attributes) = Book.new(author: authors(:euclid), title: "Optics", **attributes)

  it "needs a short title" do
    expect([nil, "x" * 80, "x" * 81].map { |title| book(title:).valid? }).to eq([false, true, false])
  end

  it "cannot have fewer than no copies" do
    expect([-1, 0].map { |copies| book(copies:).valid? }).to eq([false, true])
  end

  it "checks an ISBN" do
    expect(book(isbn: "978-0-306-40615-7")).to be_valid
    expect(book(isbn: "978-0-306-40615-8").tap(&:validate).errors.full_messages).to eq(["Isbn is invalid"])
    expect(book(isbn: "0000")).not_to be_valid
  end

  it "numbers a slug that is taken" do
    expect(book(title: "Elements").tap(&:save!).slug).to eq("elements-2")
  end

  it "keeps a slug that is given" do
    expect(book(slug: "light").tap(&:save!).slug).to eq("light")
  end

  it "does not lend reference books" do
    expect(Book.lendable).to match_array(books(:earthsea, :dispossessed, :lathe))
  end

  describe ".search" do
    it "ignores case" do
      expect(Book.search("WIZARD")).to eq([books(:earthsea)])
    end

    it "finds everything for no text" do
      expect(Book.search(nil).count).to eq(4)
    end
  end

  describe "#available?" do
    it "counts the copies that are out" do
      expect(books(:earthsea)).to have_attributes(copies_in: 1, available?: true)
      expect(books(:dispossessed)).to have_attributes(copies_in: 0, available?: false)
    end

    it "is false for a reference book" do
      expect(books(:elements)).not_to be_available
    end
  end

  describe "#citation" do
    it "has the author, year and title" do
      expect(books(:elements).citation).to eq("Euclid (1482). Elements.")
      expect(book.citation).to eq("Euclid (n.d.). Optics.")
    end
  end
end
