require "yard"

RSpec.configure do |config|
  config.before(:suite) { $stock = Yard::Suite.new.seed_stock }
end
