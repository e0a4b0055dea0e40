require "test_helper"

class BookTest < ActiveSupport::TestCase
  def book(**attributes) = Book.new(author: authors(:euclid), title: "Optics", **attributes)

  test "needs a short title, and no fewer than no copies" do
    assert_equal [false, true, false], [nil, "x" * 80, "x" * 81].map { |title| book(title:).valid? }
    assert_equal [false, true], [-1, 0].map { |copies| book(copies:).valid? }
  end

  test "checks an ISBN" do
    assert book(isbn: "978-0-306-40615-7").valid?
    assert_equal ["Isbn is invalid"], book(isbn: "978-0-306-40615-8").tap(&:validate).errors.full_messages
    assert_not book(isbn: "0000").valid?
  end

  test "numbers a slug that is taken, and keeps one that is given" do
    assert_equal "elements-2", book(title: "Elements").tap(&:save!).slug
    assert_equal "light", book(slug: "light").tap(&:save!).slug
  end

  test "does not lend reference books" do
    assert_equal %w[earthsea lathe the-dispossessed], Book.lendable.map(&:slug).sort
    assert_not books(:elements).available?
  end

  test "is found in any case" do
    assert_equal [books(:earthsea)], Book.search("WIZARD").to_a
    assert_equal 4, Book.search(nil).count
  end

  test "counts the copies that are out" do
    assert_equal [[1, true], [0, false]], books(:earthsea, :dispossessed).map { [_1.copies_in, _1.available?] }
  end

  test "is cited by author, year and title" do
    assert_equal "Euclid (1482). Elements.", books(:elements).citation
    assert_equal "Euclid (n.d.). Optics.", book.citation
  end
end
