require "test_helper"

class BooksControllerTest < ActionDispatch::IntegrationTest
  test "lists what matches, the newest first" do
    get "/books", params: { q: "the " }
    assert_equal %w[the-dispossessed lathe], response.body.scan(%r{/books/([\w-]+)}).flatten
  end

  test "shows a book" do
    get "/books/earthsea"
    assert_equal({ "title" => "A Wizard of Earthsea", "available" => true }, response.parsed_body)
  end

  test "does not find an unknown one" do
    get "/books/unknown"
    assert_response :not_found
  end

  test "creates a book from what is permitted" do
    post "/books", params: { book: { title: "Optics", author_id: authors(:euclid).id, year: 1557, copies: 9 } }
    assert_redirected_to "/books/optics"
    assert_equal [1557, 1], Book.from_param("optics").values_at(:year, :copies)
  end

  test "says why it cannot create one" do
    post "/books", params: { book: { title: "Optics" } }
    assert_equal [422, ["Author must exist"]], [response.status, response.parsed_body]
  end

  test "updates a book" do
    statuses = ["Heaven", ""].map { |title| patch "/books/lathe", params: { book: { title: } } }
    assert_equal [204, 422, "Heaven"], [*statuses, books(:lathe).reload.title]
  end

  test "deletes only a book that was never lent" do
    assert_equal [204, 409], %w[lathe earthsea].map { |slug| delete "/books/#{slug}" }
  end
end
