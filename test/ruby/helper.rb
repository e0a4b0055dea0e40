# frozen_string_literal: true

require "fileutils"
require "minitest/autorun"
require "tmpdir"

%w[base channel probes endless observer boot view process_tree progress deadline supervisor trial test_list recorder
   sites swap batch contents shared_state precompiled]
  .each { |name| require_relative "../../integrations/agent/#{name}" }

# Starts the agent's modules anew for each test, in a temporary folder that is laid out as a run's scratch folder is.
class AgentTest < Minitest::Test
  include ChangelingAgent

  def before_setup
    super
    @folder = File.realpath(Dir.mktmpdir("changeling-test-"))
    Dir.mkdir(path("project"))
    write("agent/settings", Marshal.dump({ root: path("project"), sources: {} }))
    ChangelingAgent.instance_variable_set(:@knowledge, nil)
    Notes.send(:remove_const, :DESCRIPTOR) if Notes.const_defined?(:DESCRIPTOR)
    ChangelingAgent.start(path("agent"))
    Progress.open
  end

  def after_teardown
    Probes.stop
    Files.remove(@folder)
    super
  end

  private

  def path(name) = File.join(@folder, name)

  def read(name) = File.read(path(name))

  def mode(name) = File.stat(path(name)).mode & 0o777

  def write(name, text)
    FileUtils.mkdir_p(File.dirname(path(name)))
    File.binwrite(path(name), text)
  end

  # Everything in a folder, by name: a file's text, `[:link, target]` or `:folder`.
  def contents(folder)
    Dir.glob("**/*", base: path(folder)).to_h do |name|
      full = path("#{folder}/#{name}")
      next [name, [:link, File.readlink(full)]] if File.symlink?(full)

      [name, File.directory?(full) ? :folder : File.read(full)]
    end
  end

  # Decodes the frames as Node does.
  def notes(bytes = Notes.take)
    return [] if bytes.empty?

    length = bytes.unpack1("N")
    [Real.load(bytes.byteslice(4, length)), *notes(bytes.byteslice((4 + length)..))]
  end

  # `exit!` keeps Minitest's `at_exit` hook from running in the fork.
  def in_fork
    pid = fork do
      yield
      exit!(0)
    ensure
      exit!(1)
    end
    assert_predicate Process.wait2(pid).last, :success?
  end
end
