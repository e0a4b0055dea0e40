# frozen_string_literal: true

module ChangelingAgent
  # A failure's message that is made only if something asks for it, as an exception calls `to_s` on what it was given.
  # Inspecting a page or a record can take a second, Minitest starts `diff`, and the text of most failures goes unread.
  class LazyMessage
    def initialize(&text)
      @text = text
    end

    def to_s = @to_s ||= @text.call.to_s
  end
end
