# frozen_string_literal: true

module ChangelingAgent
  # Notes the fixed addresses that tests listen on, as two jobs cannot do that at once.
  module PortHooks
    class << self
      def install
        Loader.listen { |name| watch if name.end_with?("/socket.rb") }
        watch if $LOADED_FEATURES.any? { |name| name.end_with?("/socket.rb") }
      end

      private

      def watch
        return if @watching

        @watching = true
        require "socket.#{RUBY_PLATFORM.include?('darwin') ? 'bundle' : 'so'}" # The first thing that socket.rb does.
        Watch.before(TCPServer, :initialize) { |*address| listening(address.last) }
        Watch.before(UDPSocket, :bind) { |_host, port| listening(port) }
        Watch.before(Socket, :bind) { |address| listening(port_of(address)) }
        Watch.before(UNIXServer, :initialize) { |path| Guard.changing(path, "write") { false } }
      end

      def port_of(address)
        Socket.unpack_sockaddr_in(address).first
      rescue ArgumentError, TypeError, SocketError
        nil
      end

      # Port 0 asks for any free one.
      def listening(port)
        Notes.add("listen", "port #{port}") unless ["", "0"].include?(port.to_s)
      end
    end
  end
end
