# frozen_string_literal: true

require_relative "helper"

class ChangesTest < AgentTest
  def setup
    skip "There is no inotify here." unless Linux::MACHINE
    write("project/lib/book.rb", "book")
    @changes = Changes.new
    ["", "/lib"].each { |name| @changes.watch(name, path("project#{name}")) }
  end

  def teardown = @changes&.close

  def test_each_change_is_named_once
    2.times { write("project/lib/book.rb", "changed") }
    write("project/é", "new")
    assert_equal ["/lib/book.rb", "/é".b], @changes.take
    assert_empty @changes.take
  end

  def test_reading_is_no_change
    read("project/lib/book.rb")
    assert_empty @changes.take
  end

  def test_a_new_mode_is_a_change
    File.chmod(0o600, path("project/lib/book.rb"))
    assert_equal ["/lib/book.rb"], @changes.take
  end

  def test_a_move_names_both_ends
    File.rename(path("project/lib/book.rb"), path("project/moved.rb"))
    assert_equal %w[/lib/book.rb /moved.rb], @changes.take
  end

  def test_a_deleted_folder_is_named
    FileUtils.rm_r(path("project/lib"))
    assert_equal %w[/lib /lib/book.rb], @changes.take.sort
  end

  def test_after_a_watch_fails_everything_counts_as_changed
    @changes.watch("/missing", path("project/missing"))
    assert_equal [[Changes::EVERYTHING]] * 2, [@changes.take, @changes.take]
  end
end
