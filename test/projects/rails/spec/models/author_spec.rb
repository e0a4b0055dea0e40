RSpec.describe Author do
  it "needs a name" do
    expect(Author.new).not_to be_valid
  end

  it "takes its slug from its name" do
    expect(Author.create!(name: "Mary Shelley").to_param).to eq("mary-shelley")
  end

  it "lists its books by year" do
    expect(authors(:le_guin).books.map(&:year)).to eq([1968, 1971, 1974])
  end

  it "takes its books with it" do
    expect { authors(:euclid).destroy! }.to change(Book, :count).by(-1)
  end

  describe "#sort_name" do
    it "puts the last name first" do
      expect(Author.new(name: "Mary W. Shelley").sort_name).to eq("Shelley, Mary W.")
    end

    it "keeps a single name" do
      expect(authors(:euclid).sort_name).to eq("Euclid")
    end
  end

  describe "#active_years" do
    it "spans the dated books" do
      authors(:le_guin).books.create!(title: "Undated")
      expect(authors(:le_guin).active_years).to eq(1968..1974)
    end

    it "is nil without books" do
      expect(Author.create!(name: "Nobody").active_years).to be_nil
    end
  end
end
