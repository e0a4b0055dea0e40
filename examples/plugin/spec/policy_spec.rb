# frozen_string_literal: true

require "policy"

RSpec.describe Policy do
  it "lets only an admin delete" do
    expect(Policy.allows?(:delete, :admin)).to be(true)
    expect(Policy.allows?(:delete, :editor)).to be(false)
  end

  it "lets an editor publish" do
    expect(Policy.allows?(:publish, :editor)).to be(true)
  end
end
