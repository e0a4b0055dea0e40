# frozen_string_literal: true

# `ruby main.rb FOLDER SCRIPT…` runs another Ruby in the sandbox, and then ends any process that it left running. FOLDER
# holds a SandboxPlan of src/engine/workers/sandbox/plan.ts. SECURITY.md says what each level guards.
require "rbconfig"
%w[../agent/base ../support/files ../agent/process_tree sandbox privileges namespaces landlock seatbelt]
  .each { |name| require_relative name }

folder = ARGV.shift
plan = Marshal.load(File.binread("#{folder}/sandbox")) # rubocop:disable Security/MarshalLoad
level = { "namespaces" => :Namespaces, "landlock" => :Landlock, "seatbelt" => :Seatbelt, "copy" => :Sandbox }
begin
  exit!(ChangelingAgent.const_get(level.fetch(plan[:level])).new(folder, plan).run([RbConfig.ruby, *ARGV]))
rescue SystemCallError => e
  abort "Could not set up the sandbox (#{plan[:level]}): #{e.message}"
end
