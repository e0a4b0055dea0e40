# frozen_string_literal: true

require_relative "helper"

class ChannelTest < AgentTest
  def test_messages_pass_both_ways_in_order
    ours, theirs = Channel.pair
    ours.write({ type: "trial", source: "\xff\0".b })
    ours.write([1, 2])
    theirs.write("é")
    assert_equal [{ type: "trial", source: "\xff\0".b }, [1, 2], "é"], [theirs.read, theirs.read, ours.read]
  end

  def test_a_message_may_be_larger_than_the_pipe
    ours, theirs = Channel.pair
    writer = Thread.new { ours.write("x" * 1_000_000) }
    assert_equal 1_000_000, theirs.read.size
    writer.join
  end

  def test_a_closed_side_reads_as_nil_and_ignores_writes
    ours, theirs = Channel.pair
    theirs.close
    assert_nil ours.write("unheard")
    assert_nil ours.read
  end

  def test_a_frame_that_is_cut_short_reads_as_nil
    frame = Real.frame("message")
    [2, 4, frame.bytesize - 1].each do |length|
      reader, writer = IO.pipe
      channel = Channel.new(reader, writer)
      writer.write(frame.byteslice(0, length))
      writer.close
      assert_nil channel.read
    end
  end

  def test_programs_that_a_test_starts_do_not_inherit_it
    ends = IO.pipe.each { |io| io.close_on_exec = false }
    Channel.new(*ends)
    assert_equal [true, true], ends.map(&:close_on_exec?)
  end
end
