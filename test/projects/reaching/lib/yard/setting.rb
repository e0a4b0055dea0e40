module Yard
  module Setting
    def self.loud
      @loud = true
      yield
    ensure
      @loud = false
    end

    def self.loud? = @loud
  end
end
