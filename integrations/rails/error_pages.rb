# frozen_string_literal: true

module ChangelingRails
  # Prepended to ActionDispatch::ExceptionWrapper, to speed up the error page that a request test gets, as for a missing
  # record. If Rails has no `clean_backtrace`, this is never called.
  module ErrorPages
    private

    # Rails cleans the whole backtrace again for each of its lines, so we memoize the result.
    def clean_backtrace(*kind) = ((@changeling_cleaned ||= {})[kind] ||= super).dup
  end
end
