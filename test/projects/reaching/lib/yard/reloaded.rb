module Yard
  class Reloaded
    def version = 2
  end
end
