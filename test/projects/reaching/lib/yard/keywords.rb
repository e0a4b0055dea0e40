module Yard
  class Keywords
    def pass(*arguments)
      @passed = true
      take(*arguments)
    end
    ruby2_keywords :pass

    def take(size:) = size
  end
end
