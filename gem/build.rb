# frozen_string_literal: true

# Packs the current folder, which scripts/pack.js has filled, and prints the gem's path.
# Usage: ruby build.rb PLATFORM DESTINATION
require "json"
require "rubygems/package"

platform, destination = ARGV
package = JSON.parse(File.read("package/package.json"))

specification = Gem::Specification.new do |spec|
  spec.name = package["name"]
  spec.version = package["version"]
  spec.summary = package["description"]
  spec.license = package["license"]
  spec.description = <<~TEXT
    Changeling changes your code one small way at a time, runs your tests on each change, and reports the tests that
    are missing. It works with RSpec, Minitest, Test::Unit, Cucumber and Rails, and depends on no other gem. The gems
    for Linux and macOS carry their own Node, and the plain gem needs Node #{package['engines']['node']} on PATH.
  TEXT
  spec.authors = [package["author"]]
  spec.metadata = { "rubygems_mfa_required" => "true" }
  spec.required_ruby_version = ">= 3.1"
  # Given a string, RubyGems before 3.3.22 drops the `-gnu`, and the gem would then be picked on musl too.
  spec.platform = Gem::Platform.new(platform.split("-")) unless platform == Gem::Platform::RUBY
  spec.files = Dir.glob("**/*", File::FNM_DOTMATCH).select { |path| File.file?(path) }
  spec.bindir = "exe"
  spec.executables = ["changeling"]
end

path = File.join(destination, specification.file_name)
Gem::DefaultUserInteraction.use_ui(Gem::SilentUI.new) { Gem::Package.build(specification, false, false, path) }
print path
