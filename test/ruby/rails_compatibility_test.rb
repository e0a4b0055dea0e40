# frozen_string_literal: true

require_relative "helper"
require_relative "../../integrations/rails/isolation"
require_relative "../../integrations/rails/compatibility"

# The classes here stand in for those of Active Record.
class RailsCompatibilityTest < AgentTest
  Patches = ChangelingRails::Patches

  def setup
    Object.const_set(:ActiveRecord, Module.new).const_set(:ConnectionAdapters, Module.new)
    ActiveRecord.const_set(:DatabaseConfigurations, Class.new { prepend Patches::Configurations })
  end

  def teardown = Object.send(:remove_const, :ActiveRecord)

  def test_a_patch_that_overrides_a_private_method_is_accepted_behind_another_patch
    pool(:new_connection).prepend(Patches::Pool).prepend(Module.new { def new_connection = nil })
    assert_silent { check }
  end

  def test_a_class_that_has_not_loaded_is_left_unloaded
    ActiveRecord::ConnectionAdapters.autoload(:ConnectionPool, path("pool.rb"))
    check
    assert ActiveRecord::ConnectionAdapters.autoload?(:ConnectionPool)
  end

  def test_a_patch_that_overrides_nothing_is_refused
    pool(:build_connection).prepend(Patches::Pool)
    assert_pool_refused
  end

  def test_a_patch_that_was_never_applied_is_refused
    pool(:new_connection)
    assert_pool_refused
  end

  def test_a_class_that_is_gone_is_refused = assert_pool_refused

  def test_configs_that_cannot_be_redirected_are_refused
    error = assert_raises(Refusal) { ChangelingRails::Compatibility.check_configs }
    assert_includes error.message, "HashConfig#_database="
  end

  # Source with probes would then skip their set-up, in a `bin/rails` that a test starts.
  def test_the_database_isolation_does_not_define_the_agents_module
    isolation = File.expand_path("../../integrations/rails/isolation.rb", __dir__)
    assert_equal "nil\n", IO.popen([RbConfig.ruby, "-r", isolation, "-e", "p defined?(ChangelingAgent)"], &:read)
  end

  private

  def check = ChangelingRails::Compatibility.check_active_record

  def pool(method)
    ActiveRecord::ConnectionAdapters.const_set(:ConnectionPool, Class.new { private(define_method(method) { nil }) })
  end

  def assert_pool_refused
    message = assert_raises(Refusal) { check }.message
    assert_match(/cannot work with activerecord .*ConnectionPool#new_connection.*\nUse a version of/, message)
  end
end
