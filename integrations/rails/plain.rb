# frozen_string_literal: true

require_relative "isolation"

module ChangelingRails
  # Runs first, by way of RUBYOPT, in a plain test command and in each Ruby that it starts. See plain.ts.
  def self.plain(scratch)
    return Isolation.join(scratch) if ENV["CHANGELING_ISOLATED"] == scratch

    ENV["CHANGELING_ISOLATED"] = scratch
    Isolation.start(scratch, "plain")
  end
end
