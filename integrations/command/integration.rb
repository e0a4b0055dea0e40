# frozen_string_literal: true

require_relative "shell"

module ChangelingAgent
  # The integration for `--test-command`, whose only test is the command. It is the smallest one, so this comment
  # says what every framework's integration.rb must define. That file is loaded once the bundle is set up.
  #
  # - `load_tests(arguments, seed)` loads the tests as the framework's own command would, and runs none. It raises
  #   Refusal for a fault that the user must mend.
  # - `seed` is the seed in force, and `ids` has a text for each test, in that seed's order. An ID is unique, and the
  #   same in every process.
  # - `tests` has a hash for each of those: `id`, `description`, `location`, `file`, and the `expressions` that the
  #   test claims to be about, for `--select description`.
  # - `plain_command` is `{ arguments:, files: }`, with which Ruby runs the same tests with none of our code, or nil.
  # - `warm_up(files)` is called in a parent, ahead of its forks. It may load the framework's lazy parts among these.
  # - `suite { … }` runs the hooks around the suite. It returns the text of an error outside any test, or nil.
  # - `run(indices, listener)` runs the tests with these places in `ids`, in this order, and may be called many times in
  #   one process. It calls `listener.started(index)` and `listener.finished(index, passed) { text_of_failure }`, and
  #   skips the remaining tests once `listener.stop?` is true.
  #
  # Under `--tests` or `--exclude-tests`, a framework that finds its own test files keeps only those for which
  # `ChangelingAgent.chosen?` is true.
  class Integration
    attr_reader :seed

    def load_tests(arguments, seed)
      @command = arguments
      @seed = seed
    end

    def ids = [Shell::ID]

    def tests = [{ id: Shell::ID, description: Shell::ID, location: "(shell)", file: "(shell)", expressions: [] }]

    def plain_command = nil

    def warm_up(_files) = nil

    def suite = yield.then { nil }

    def run(indices, listener)
      indices.each do |index|
        listener.started(index)
        listener.finished(index, Shell.passes?(@command)) { Shell.failure }
      end
    end
  end
end
