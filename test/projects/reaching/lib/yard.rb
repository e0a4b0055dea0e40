module Yard
end

%w[hooked keywords mixin prepended copied sections reloaded forked signature setting table closure worker suite]
  .each { |name| require_relative "yard/#{name}" }
