module Yard
  def self.evaluated = 11
end
