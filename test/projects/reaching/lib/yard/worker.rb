module Yard
  class Worker
    define_singleton_method(:shift) { |hour| hour + 8 }
  end
end
