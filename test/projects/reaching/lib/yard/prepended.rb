module Yard
  class Prepended
    def height = 2

    prepend(Module.new { define_method(:height) { super() * 10 } })
  end
end
