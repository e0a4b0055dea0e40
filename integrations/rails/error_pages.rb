# frozen_string_literal: true

module ChangelingRails
  # Of ExceptionWrapper, which makes the page that a request test gets for a missing record.
  module ErrorPages
    private

    # Rails would clean the whole backtrace anew for each of its lines.
    def clean_backtrace(*kind) = ((@changeling_cleaned ||= {})[kind] ||= super).dup
  end
end
