# frozen_string_literal: true

module ChangelingAgent
  # An extension, such as the one for Rails, registers blocks for these moments:
  #
  # - `before_boot`: the bundle is set up, and nothing else of the project has loaded
  # - `after_boot`: the tests have loaded
  # - `parent_ready`: once in a parent, booted or paused, before the view's files are kept for its forks
  # - `before_forks`: once in the booted parent after the survey, given the files that the tests loaded
  # - `before_fork`: in a parent, ahead of each fork, and of each further mutation in a batch
  # - `before_tests`: in each fork
  # - `between_mutations`: in a batch, once the tests of a mutation have run
  # - `left_in_batch`: after that. The block may return the name of something that they changed, which ends the batch
  #
  # An extension can also leave scripts in teardown/ in the agent's folder. They run however the agent ends.
  module Hooks
    @hooks = Hash.new { |hooks, moment| hooks[moment] = [] }

    def self.on(moment, &hook) = @hooks[moment] << hook

    def self.run(moment, *arguments) = @hooks[moment].each { |hook| hook.call(*arguments) }

    def self.ask(moment) = @hooks[moment].filter_map(&:call).first

    # The agent runs the scripts itself, as Node may have been killed. If Node is still there, it runs any script that
    # is left, and reports a failure.
    def self.tear_down
      Dir.glob("teardown/*.rb", base: ChangelingAgent.folder) do |name|
        load "#{ChangelingAgent.folder}/#{name}"
        File.unlink("#{ChangelingAgent.folder}/#{name}")
      end
    end
  end

  # An error whose message is written for the user. It is shown without its class or backtrace.
  class Refusal < StandardError; end

  # Loads the project and its tests as its own test command would.
  module Boot
    class << self
      # This is nil until the bundle is set up and the test framework has loaded.
      attr_reader :integration

      # Returns the integration, with its tests loaded. ../command/integration.rb lists its methods.
      def call
        set_up
        require ChangelingAgent.settings[:integration]
        load_tests(ChangelingAgent.settings).tap { Hooks.run(:after_boot) }
      end

      # Does what `bundle exec` and the test command's own options would.
      def set_up
        settings = ChangelingAgent.settings
        set_up_bundle if settings[:gemfile]
        $VERBOSE = true if settings[:warnings]
        $LOAD_PATH.unshift(*settings[:includes])
        settings[:extensions].each { |path| require path }
        Hooks.run(:before_boot)
      end

      # Returns the part of an Inventory (protocol.ts) that describes the tests.
      def suite = { tests: integration.tests, seed: integration.seed, plainCommand: plain_command }

      # Formats an error with its class and the top of its backtrace, leaving out our own frames.
      def describe(error)
        refusal = [error, error.cause].grep(Refusal).first # Sequel wraps any error of a connection in its own.
        return ChangelingAgent.text(refusal.message) if refusal

        ours = File.dirname(__dir__)
        frames = (error.backtrace || []).reject { |frame| frame.start_with?(ours, "<internal:") }
        ["#{error.message} (#{error.class})", *frames.first(10).map { |frame| "  from #{frame}" }]
          .map { |line| ChangelingAgent.text(line).gsub("#{ChangelingAgent.settings[:root]}/", "") }.join("\n")
      end

      # Returns Bundler's message for an error, followed by what the user should do.
      def bundle_advice(error)
        remedy = case error
                 when Bundler::RubyVersionMismatch then "Put that Ruby on PATH, or name it with --ruby."
                 when Bundler::GemfileError, Bundler::GemspecError then "Mend that file, then try again."
                 else "Run `bundle install` with this Ruby, then try again."
                 end
        "#{error.message.strip}\n#{remedy}"
      end

      private

      def plain_command
        command = integration.plain_command or return
        words = ruby_flags(**ChangelingAgent.settings) + command[:arguments]
        command.merge(arguments: words.map { |word| ChangelingAgent.text(word) })
      rescue Gem::Exception, LoadError
        nil # The framework may be on the load path without being a gem.
      end

      def ruby_flags(warnings:, includes:, gemfile:, requires:, **)
        [*("-w" if warnings), *includes.map { |folder| "-I#{ChangelingAgent.relative(folder)}" },
         *("-rbundler/setup" if gemfile), *requires.map { |feature| "-r#{feature}" }]
      end

      def set_up_bundle
        require "bundler"
        ENV["BUNDLE_GEMFILE"] = ChangelingAgent.settings[:gemfile]
        Bundler::Definition.no_lock = true # The lockfile can lie outside the job's view, so do not write it.
        Bundler.ui.silence { Bundler.setup }
      rescue Bundler::BundlerError => e
        raise Refusal, bundle_advice(e)
      end

      def load_tests(settings)
        @integration = Integration.new
        settings[:requires].each { |feature| require feature }
        integration.load_tests(settings[:arguments], settings[:seed])
        integration
      end
    end
  end
end
