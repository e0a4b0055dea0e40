RSpec.describe "the config" do
  it "has required its file" do
    expect(FIRST_EDITION).to be(true)
  end

  it "has passed its arguments to RSpec", :left_out do
    raise "This example is to be left out"
  end
end
