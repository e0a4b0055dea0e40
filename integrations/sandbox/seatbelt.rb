# frozen_string_literal: true

module ChangelingAgent
  # macOS confines a command and its children by a profile: see sandbox-exec(1) and sandbox(7). This is untested.
  class Seatbelt < Sandbox
    # A later rule overrules an earlier one. `ps` is setuid, so it starts only outside the sandbox.
    PROFILE = <<~SCHEME
      (version 1)
      (allow default)
      (deny file-write*)
      (allow file-write* (regex #"^/dev/(null|zero|tty|ptmx|dtracehelper|ttys[0-9]+|fd/[0-9]+)$"))
      (deny signal)
      (allow signal (target same-sandbox))
      (allow process-exec (literal "/bin/ps") (with no-sandbox))
    SCHEME

    private

    # Paths are passed as parameters, so that none needs quoting in the profile.
    def restrict(command)
      rules = writable.each_index.map { |index| %[(allow file-write* (subpath (param "PATH#{index}")))\n] }
      parameters = writable.each_with_index.flat_map { |path, index| ["-D", "PATH#{index}=#{path}"] }
      ["/usr/bin/sandbox-exec", *parameters, "-p", PROFILE + rules.join, *command]
    end
  end
end
