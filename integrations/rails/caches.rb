# frozen_string_literal: true

module ChangelingRails
  module Caches
    def self.steps = []
  end
end
