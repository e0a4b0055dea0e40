# frozen_string_literal: true

module ChangelingRails
  # Runs a block in a fork, so that nothing of what it loads or changes stays in this process.
  module InFork
    # Returns the block's value.
    def self.call
      reader, writer = IO.pipe.each(&:binmode)
      pid = Process.fork do
        writer.write(Marshal.dump(yield))
      ensure
        Process.exit!(0)
      end
      writer.close
      Marshal.load(reader).tap { Process.wait(pid) } # rubocop:disable Security/MarshalLoad
    ensure
      reader.close
    end
  end
end
