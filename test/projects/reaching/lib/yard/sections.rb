module Yard
  module Sections
    def ordinary(number) = number + 1

    module_function

    def shared(number) = number + 2
  end

  class Guarded
    def same?(other) = other.secret == secret

    protected

    def secret = 5
  end
end
