# frozen_string_literal: true

require_relative "isolation/tree"
require_relative "isolation/databases"
require_relative "isolation/patches"

module ChangelingRails
  Refusal = defined?(ChangelingAgent::Refusal) ? ChangelingAgent::Refusal : Class.new(StandardError)

  # Gives a Rails process databases and stored files of its own. It needs no agent, so that an audit's plain test
  # command can have it too. All is kept in one scratch folder:
  #
  #   rails/templates/     each database as the schema makes it
  #   rails/PLACE/         what the processes of one boot use: SQLite files, the cache, Active Storage's files
  #   rails/PLACE.saved/   what that held when a parent began to fork
  #   rails/place          the name of the place whose tests are running
  #   teardown/            scripts that drop what is on a server
  module Isolation
    class << self
      attr_reader :scratch, :place

      # Takes a place, and empties it.
      def start(scratch, place)
        install(scratch, place)
        Tree.remove(path(place))
        [path(place), path("templates")].each { |folder| Tree.make(folder) }
        announce
      end

      # For a process that a test starts.
      def join(scratch)
        file = "#{scratch}/rails/place"
        install(scratch, File.binread(file).strip) if File.exist?(file)
      end

      def path(*names) = [scratch, "rails", *names].join("/")

      def own(name) = path(place, name)

      def save
        Databases.disconnect
        Tree.mirror(path(place), path("#{place}.saved"))
        Databases.ready.each(&:save)
        announce
      end

      # Undoes all that has happened since `save`.
      def restore
        Tree.mirror(path("#{place}.saved"), path(place))
        Databases.ready.each(&:restore)
        announce
      end

      private

      def install(scratch, place)
        @scratch = scratch
        @place = place
        Patches.install
      end

      # In place, as a file that is cut to nothing and written again goes to the disk at once.
      def announce = File.binwrite(path("place"), place.ljust(8), 0)
    end
  end
end
