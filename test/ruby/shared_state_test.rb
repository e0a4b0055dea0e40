# frozen_string_literal: true

require_relative "helper"

class SharedStateTest < AgentTest
  Setting = Class.new { attr_accessor :level }

  def setup
    @shop = Module.new
    @shop.const_set(:PRICES, { tea: 1 })
    variables = { :@count => 0, :@table => nil, :@list => [1], :@setting => Setting.new }
    variables.each { @shop.instance_variable_set(_1, _2) }
    @state = SharedState.new({ @shop => true }.compare_by_identity)
  end

  def test_a_memo_may_grow_but_not_change
    @shop::PRICES[:milk] = 2
    assert_empty @state.changes
    @shop::PRICES[:milk] = 3
    assert_equal "entries of an instance of Hash", @state.changes.first
  end

  def test_a_memo_stays_filled
    @shop.instance_variable_set(:@table, [1])
    @shop.instance_variable_set(:@name, "tea")
    assert_equal [[], [1], "tea"], [@state.changes, *%i[@table @name].map { @shop.instance_variable_get(_1) }]
  end

  def test_settings_are_put_back_with_all_else_that_the_class_has_gained
    setting = @shop.instance_variable_get(:@setting)
    { :@count => 5, :@setting => Setting.new, :@extra => 1 }.each { @shop.instance_variable_set(_1, _2) }
    assert_empty @state.changes
    assert_equal([0, setting], %i[@count @setting].map { @shop.instance_variable_get(_1) })
    refute @shop.instance_variable_defined?(:@extra)
  end

  def test_no_setting_is_put_back_if_its_old_value_has_changed_too
    @shop.instance_variable_get(:@setting).level = 1
    @shop.instance_variable_set(:@setting, nil)
    assert_match(/\A@setting of/, @state.changes.first)
  end

  def test_a_table_that_has_grown_with_a_setting_is_put_back_with_it
    @shop::PRICES[:milk] = 2
    @shop.instance_variable_set(:@count, 1)
    assert_equal [[], { tea: 1 }, 0], [@state.changes, @shop::PRICES, @shop.instance_variable_get(:@count)]
  end

  def test_no_setting_is_put_back_if_an_entry_of_a_table_has_changed_with_it
    @shop::PRICES[:tea] = 2
    @shop.instance_variable_set(:@count, 1)
    assert_match(/\A@count of/, @state.changes.first)
  end

  def test_no_value_is_put_back_whose_inside_is_unknown
    @shop.instance_variable_set(:@table, -> {})
    assert_empty @state.changes
    @shop.instance_variable_set(:@table, nil)
    assert_match(/\A@table of/, @state.changes.first)
  end

  def test_a_list_may_not_grow
    @shop.instance_variable_get(:@list) << 2
    assert_equal "elements of @list of ", @state.changes.first
  end

  def test_the_working_folder_is_shared_too
    Dir.chdir(path("project")) { assert_equal "Dir.pwd", @state.changes.first }
  end
end
