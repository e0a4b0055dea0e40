raise "The config's env is missing" unless ENV["EDITION"] == "first"

FIRST_EDITION = true
