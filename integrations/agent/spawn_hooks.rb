# frozen_string_literal: true

module ChangelingAgent
  # RUBYOPT takes child.rb into each Ruby that a test starts. Where a test drops it, these hooks put it back.
  module SpawnHooks
    class << self
      def install
        @option = "-r#{ChangelingAgent.folder}/child.rb"
        lead
        Watch.before(Process.singleton_class, :spawn, :exec) { |*arguments| with_option(arguments) }
        Watch.before(IO.singleton_class, :popen) { |*arguments| with_option(arguments) }
        [Kernel, Kernel.singleton_class].each do |owner|
          Watch.before(owner, :spawn, :system, :exec) { |*arguments| with_option(arguments) }
          Watch.before(owner, :`) { lead if with_option([]) }
        end
      end

      # Ours goes first: `-rbundler/setup` loads the files that a gemspec requires.
      def lead = ENV["RUBYOPT"] = led(ENV.fetch("RUBYOPT", nil))

      private

      def led(options) = [@option, *(options.to_s.split - [@option])].join(" ")

      def with_option(arguments)
        Guard.note("spawn", "")
        env, *command = arguments.first.is_a?(Hash) ? arguments : [{}, *arguments]
        options = env.fetch("RUBYOPT") { ENV.fetch("RUBYOPT", nil) unless cleared?(command.last) }
        return if options.to_s.include?(@option)

        Watch::Replaced.new([env.merge("RUBYOPT" => led(options)), *command])
      end

      def cleared?(options) = options.is_a?(Hash) && options[:unsetenv_others]
    end
  end
end
