require "test_helper"

class LoansControllerTest < ActionDispatch::IntegrationTest
  setup { travel_to Time.utc(2024, 3, 4) }

  test "lends a book" do
    post "/books/lathe/loans", params: { user_id: users(:ada).id }
    assert_equal [201, { "due_on" => "2024-03-18" }], [response.status, response.parsed_body]
  end

  test "passes on a refusal" do
    post "/books/lathe/loans", params: { user_id: users(:cleo).id }
    assert_equal [403, { "error" => "Cleo may not borrow" }], [response.status, response.parsed_body]
  end

  test "takes a book back" do
    delete "/loans/#{loans(:ada_earthsea).id}"
    assert_equal Date.new(2024, 3, 4), loans(:ada_earthsea).reload.returned_on
  end
end
