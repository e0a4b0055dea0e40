module Yard
  class Hooked
    ADDED = []

    def self.method_added(name) = ADDED << name

    def double(number) = number * 2
  end
end
