require "test_helper"

class AuthorTest < ActiveSupport::TestCase
  test "needs a name, and takes its slug from it" do
    assert_not Author.new.valid?
    assert_equal "mary-shelley", Author.create!(name: "Mary Shelley").to_param
  end

  test "lists its books by year" do
    assert_equal [1968, 1971, 1974], authors(:le_guin).books.map(&:year)
  end

  test "takes its books with it" do
    assert_difference("Book.count", -1) { authors(:euclid).destroy! }
  end

  test "sorts by its last name" do
    assert_equal "Shelley, Mary W.", Author.new(name: "Mary W. Shelley").sort_name
    assert_equal "Euclid", authors(:euclid).sort_name
  end

  test "was active in the years of its dated books" do
    authors(:le_guin).books.create!(title: "Undated")
    assert_equal 1968..1974, authors(:le_guin).active_years
    assert_nil Author.create!(name: "Nobody").active_years
  end
end
