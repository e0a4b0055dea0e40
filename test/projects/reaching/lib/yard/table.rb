module Yard
  SIZES = [2, 4]
end
