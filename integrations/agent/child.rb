# frozen_string_literal: true

%w[base probes endless observer].each { |name| require_relative name }

module ChangelingAgent
  # During the survey, a test may start another Ruby that loads a source file with probes. That file's first statement
  # calls this method, so that the survey learns what the other Ruby runs.
  def self.start_child(folder, frames)
    start(folder)
    Probes.start(child: true)
    Observer.start(child: true)
    Observer.listen { nil }
    paths = frames.filter_map(&:absolute_path).map { |path| text(path) }
    paths.find { |path| settings[:sources].key?(path) }&.then { |path| Observer.loading(path) }
  end
end
