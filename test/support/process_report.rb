# frozen_string_literal: true

# Writes all that a test could notice of its process, a line for each fact, to a new file in the folder $REPORTS.
module ProcessReport
  CORE = [BasicObject, Object, Kernel, Module, Class, IO, File, Dir, FileTest, Process, Signal, Thread, Warning, String,
          Hash, Array, Exception, Marshal, Random, RubyVM::InstructionSequence].freeze
  # A shell sets these for itself.
  OF_THE_SHELL = %w[_ SHLVL OLDPWD].freeze

  class << self
    def write
      name = "#{Process.pid}-#{Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond)}"
      File.write(File.join(ENV.fetch("REPORTS"), name), [*process, *libraries, *classes].join("\n"))
    end

    private

    def process
      ["program #{$PROGRAM_NAME}", "arguments #{ARGV}", "warnings #{[$VERBOSE, $DEBUG, Warning[:deprecated]]}",
       "temporary folder of #{ENV.fetch('TMPDIR', '/tmp').size}", "encoding #{Encoding.default_external}",
       *ENV.to_h.except(*OF_THE_SHELL).map { |name, value| "env #{name}=#{value.inspect}" }]
    end

    def libraries
      $LOADED_FEATURES.map { |path| "feature #{path.delete_prefix(Dir.pwd)}" } +
        Object.constants.map { |name| "constant #{name}" } + global_variables.map { |name| "global #{name}" }
    end

    def classes
      [*CORE, *CORE.map(&:singleton_class), ENV.singleton_class].flat_map do |owner|
        names = owner.instance_methods + owner.private_instance_methods
        ["ancestors #{owner} #{owner.ancestors}", *names.map { |name| describe(owner, owner.instance_method(name)) }]
          .map { |line| line.gsub(/0x\h+/, "") }
      end
    end

    def describe(owner, method) = "method #{owner} #{method.name} #{method.owner} #{method.source_location}"
  end
end
