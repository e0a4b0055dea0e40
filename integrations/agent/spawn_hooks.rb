# frozen_string_literal: true

module ChangelingAgent
  # RUBYOPT takes child.rb into each Ruby that a test starts. Where a test drops it, these hooks put it back.
  # Ruby takes the `-r` of its command line ahead of RUBYOPT's, so a command that starts Ruby gets ours there too.
  module SpawnHooks
    RUBY_PROGRAM = %r{(\A|/)ruby[\d.]*\z}
    RUBY_IN_A_LINE = %r{\A\s*(\w+=\S*\s+)*(bundle exec\s+)?["']?([^\s=]*/)?ruby[\d.]*["']?(?=\s)}

    class << self
      def install
        @option = "-r#{ChangelingAgent.folder}/child.rb"
        lead
        Watch.before(Process.singleton_class, :spawn, :exec) { |*arguments| spawning(arguments) }
        Watch.before(IO.singleton_class, :popen) { |*arguments| opening(arguments) }
        [Kernel, Kernel.singleton_class].each do |owner|
          Watch.before(owner, :spawn, :system, :exec) { |*arguments| spawning(arguments) }
          Watch.before(owner, :`) { |line| in_backticks(line) }
        end
      end

      # Ours goes first: `-rbundler/setup` loads the files that a gemspec requires.
      def lead = ENV["RUBYOPT"] = led(ENV.fetch("RUBYOPT", nil))

      private

      def led(options) = [@option, *(options.to_s.split - [@option])].join(" ")

      def spawning(arguments) = with_option(arguments) { |command| in_words(command) }

      def opening(arguments)
        with_option(arguments) do |(command, *rest)|
          [command.is_a?(Array) ? in_words(command) : in_line(command), *rest]
        end
      end

      def in_backticks(line)
        lead unless with_option([], &:itself).arguments.empty?
        Watch::Replaced.new([in_line(line)])
      end

      # The block is given the arguments after the environment, and returns them with our option.
      def with_option(arguments)
        Guard.note("spawn", "")
        env, *command = arguments.first.is_a?(Hash) ? arguments : [{}, *arguments]
        options = env.fetch("RUBYOPT") { ENV.fetch("RUBYOPT", nil) unless cleared?(command.last) }
        env = env.merge("RUBYOPT" => led(options)) unless options.to_s.include?(@option)
        Watch::Replaced.new([*([env] unless env.empty?), *yield(command)])
      end

      def in_words(words)
        first, *rest = words
        return [first, *in_words(rest)] if first.is_a?(Hash)
        return [in_line(first), *rest] if rest.all?(Hash)

        first.is_a?(String) && RUBY_PROGRAM.match?(first.b) ? [first, @option, *rest] : words
      end

      def in_line(line)
        line.is_a?(String) && line.valid_encoding? ? line.sub(RUBY_IN_A_LINE) { "#{_1} #{@option}" } : line
      end

      def cleared?(options) = options.is_a?(Hash) && options[:unsetenv_others]
    end
  end
end
