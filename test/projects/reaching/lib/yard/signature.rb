module Yard
  class Signature
    def resize(factor = 1) = factor
  end
end
