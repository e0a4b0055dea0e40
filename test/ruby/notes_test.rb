# frozen_string_literal: true

require_relative "helper"

class NotesTest < AgentTest
  def test_take_gives_each_note_once_and_in_order
    Notes.add("start", 3)
    Notes.add("booted")
    assert_equal [["start", 3], ["booted"]], notes
    assert_empty Notes.take
  end

  def test_notes_start_at_the_beginning_after_a_take
    Notes.add("load", "lib/a_long_name.rb")
    Notes.take
    Notes.add("booted")
    assert_equal [["booted"]], notes
  end

  def test_notes_outlast_a_fork_that_is_killed
    Process.wait(fork { Notes.add("start", 1) && Process.kill("KILL", Process.pid) })
    Notes.add("start", 2)
    assert_equal [["start", 1], ["start", 2]], notes
  end

  def test_a_stub_of_marshal_does_not_reach_them
    in_fork do
      Marshal.define_singleton_method(:dump) { |*| raise "stubbed" }
      Notes.add("booted")
    end
    assert_equal [["booted"]], notes
  end
end
