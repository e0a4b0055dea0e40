# frozen_string_literal: true

# Stands in for the mutant gem's file of this name. `cover` is defined already (xunit.rb).
