# frozen_string_literal: true

require_relative "helper"

class SwapTest < AgentTest
  # What src/engine/survey/probes.ts puts ahead of a `def`.
  SITE = '::ChangelingAgent::Sites.note(1,::Kernel.binding,"".frozen?);'

  def setup = Sites.instance_variable_set(:@scopes, {})

  def test_the_new_method_has_the_lexical_scope_and_the_line_of_the_old
    boot "module Shop; VAT = 20; class Till; #{SITE}def total = 1; end; end"
    swap "def total = [VAT, __LINE__]"
    assert_equal [20, 1], Shop::Till.new.total
  end

  def test_visibility_and_aliases_are_kept
    boot "class Safe; private; #{SITE}def code = 1; alias pin code; public :pin; end"
    swap "def code = 2"
    assert_equal 2, Safe.new.pin
    assert Safe.private_method_defined?(:code)
  end

  def test_undo_puts_back_the_method_with_its_visibility_and_aliases
    boot "class Vault; private; #{SITE}def code = 1; alias pin code; public :pin; end"
    swap("def code = 2").undo
    assert_equal [1, 1], [Vault.new.pin, Vault.new.send(:code)]
    assert Vault.private_method_defined?(:code)
  end

  def test_the_copy_of_a_module_function_is_renewed
    boot "module Maths; module_function; #{SITE}def one = 1; end"
    swap "def one = 2"
    assert_equal 2, Maths.one
    assert Maths.private_method_defined?(:one)
  end

  def test_a_prepended_module_stays_in_front
    boot "class Bell; #{SITE}def ring = 1; end\nBell.prepend(Module.new { def ring = [super] })"
    swap "def ring = 2"
    assert_equal [2], Bell.new.ring
  end

  def test_literals_stay_frozen
    boot "# frozen_string_literal: true\nclass Sign; #{SITE}def self.text = 'a'; end"
    swap "def self.text = 'b'"
    assert_equal ["b", true], [Sign.text, Sign.text.frozen?]
  end

  def test_method_added_does_not_hear_of_the_swap
    boot "class Log; ADDED = []; def self.method_added(name) = ADDED << name\n#{SITE}def first = 1; end"
    swap "def first = 2"
    Log.define_method(:second) { nil }
    assert_equal %i[first second], Log::ADDED
  end

  def test_parameters_that_differ_for_no_reason_are_refused
    boot "class Scale; #{SITE}def weigh(item) = item; end"
    error = assert_raises(Refusal) { swap("def weigh(*item) = item") }
    assert_equal "The parameters differ.", error.message
  end

  def test_a_definition_that_goes_elsewhere_is_refused
    boot "class Lamp; #{SITE}def on = 1; end"
    assert_equal "The definition went elsewhere.", assert_raises(Refusal) { swap("def self.on = 2") }.message
  end

  def test_a_stored_method_object_rules_out_a_swap
    assert_empty boot("class Memo; #{SITE}def value = 1; ORIGINAL = instance_method(:value); end")
  end

  def test_a_frozen_class_rules_out_a_swap
    assert_empty boot("class Ice; #{SITE}def value = 1; freeze; end")
  end

  def test_a_def_that_ran_in_two_classes_is_swapped_in_both
    boot "TWINS = Array.new(2) { Class.new { #{SITE}def value = 1 } }"
    swap "def value = 2"
    assert_equal([2, 2], TWINS.map { |twin| twin.new.value })
  end

  def test_a_def_that_replaced_itself_rules_out_a_swap
    assert_empty boot("class Again; 2.times { #{SITE}def value = 1 }; end")
  end

  def test_each_method_of_a_define_method_keeps_its_own_locals
    boot "class Size; %i[s m].each { |size| #{SITE}define_method(size) { size } }; end"
    swapped = swap("define_method(size) { [size] }")
    assert_equal [[:s], [:m]], [Size.new.s, Size.new.m]
    swapped.undo
    assert_equal %i[s m], [Size.new.s, Size.new.m]
  end

  def test_a_class_that_publishes_or_aliases_an_inherited_method_gets_the_new_code
    boot "module Rule; protected; #{SITE}def ok = 1; end\nclass Gate; include Rule; public :ok; alias fine ok; end"
    swapped = swap("def ok = 2")
    assert_equal [2, 2], [Gate.new.ok, Gate.new.fine]
    swapped.undo
    assert_equal [1, 1], [Gate.new.ok, Gate.new.fine]
  end

  private

  # Returns the probes of the sites that can be swapped.
  def boot(source)
    write("project/subject.rb", source)
    load path("project/subject.rb")
    Sites.examine
  end

  def swap(source) = Swap.new({ site: 1, source: "\0#{source}" }).tap(&:call)
end
