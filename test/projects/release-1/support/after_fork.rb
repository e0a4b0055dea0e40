FORKED = true unless defined?(FORKED)
