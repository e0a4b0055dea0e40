module Yard
  module Mixin
    def self.included(base)
      base.class_eval do
        def width = 4
      end
    end
  end

  class Early
    include Mixin
  end
end
