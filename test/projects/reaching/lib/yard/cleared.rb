module Yard
  def self.in_cleared_child = 9
end
