module Yard
  class Suite
    def seed_stock = 20
  end
end
