# frozen_string_literal: true

module ChangelingAgent
  # A failure message that is built only when it is read. Inspecting a page or a record can take a second, Minitest
  # starts `diff`, and most messages are never read. An exception accepts this object, and calls `to_s` on it on demand.
  class LazyMessage
    def initialize(&text)
      @text = text
    end

    def to_s = @to_s ||= @text.call.to_s
  end
end
