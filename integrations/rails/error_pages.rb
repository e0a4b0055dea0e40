# frozen_string_literal: true

module ChangelingRails
  # Of ExceptionWrapper, which makes the page that a request test gets for a missing record.
  module ErrorPages
    # It quotes each file of the backtrace. That is no test of their text, which only a scratch copy could judge.
    def source_extracts = ChangelingAgent::Guard.unwatched { super }

    private

    # Rails would clean the whole backtrace anew for each of its lines.
    def clean_backtrace(*kind) = ((@changeling_cleaned ||= {})[kind] ||= super).dup
  end
end
