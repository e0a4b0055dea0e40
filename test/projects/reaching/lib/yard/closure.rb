module Yard
  class Closure
    def self.adder(step) = ->(number) { number + step }

    ADD = adder(3)
  end
end
