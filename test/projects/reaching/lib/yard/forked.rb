module Yard
  class Forked
    def in_fork = 7

    def in_thread = 8
  end
end
