module Yard
  class Original
    def depth = 3

    def area = 6
  end

  class Heir < Original
    alias surface area
  end

  class Model
    def weight = 8
  end
  Copy = Model.dup
end
