# frozen_string_literal: true

module ChangelingRails
  # The files that Rails and its gems write for themselves. They are not the user's work, and no test's either.
  module ByProducts
    PATHS = %w[log/test.log tmp/cache/bootsnap tmp/cache/assets tmp/local_secret.txt tmp/development_secret.txt
               tmp/screenshots tmp/capybara].freeze

    class << self
      def free
        [*PATHS, *ENV["BOOTSNAP_CACHE_DIR"]&.+("/bootsnap")].each do |path|
          folder, name = File.split(File.expand_path(path, ChangelingAgent.settings[:root]))
          ChangelingAgent::Guard.unwatched { Tree.make(folder) }
          ChangelingAgent::Guard.free("#{File.realpath(folder)}/#{name}")
        rescue SystemCallError
          next # Rails does without them in a project that is read-only.
        end
      end

      # Thousands of forks would fill it with gigabytes.
      def silence_log
        log = "#{ChangelingAgent.settings[:root]}/log/test.log"
        ObjectSpace.each_object(File) do |file|
          file.reopen(File::NULL, "a") if !file.closed? && file.path == log
        rescue IOError
          next
        end
      end
    end
  end
end
