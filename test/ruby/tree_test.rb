# frozen_string_literal: true

require_relative "helper"

class TreeTest < AgentTest
  def setup
    write("source/lib/book.rb", "book")
    write("source/cache/entry", "old")
    File.chmod(0o644, path("source/lib/book.rb"))
    File.symlink("lib/book.rb", path("source/link"))
    FileUtils.cp_r(path("source/."), path("project"), preserve: true)
    @tree = Tree.new(path: path("project"), source: path("source"), store: path("store"), kept: [])
  end

  def test_reset_undoes_edits_and_removes_new_files
    write("project/lib/book.rb", "changed")
    write("project/new/deep/file", "new")
    refute @tree.reset, "Nothing was deleted, so nothing is made anew."
    assert_as_source
  end

  def test_reset_brings_back_a_deleted_folder_and_says_so
    FileUtils.rm_r(path("project/lib"))
    assert @tree.reset
    assert_as_source
  end

  def test_reset_restores_modes
    folder_mode = mode("project/lib")
    File.chmod(0o400, path("project/lib/book.rb"))
    File.chmod(0o500, path("project/lib"))
    @tree.reset
    assert_equal [0o644, folder_mode], [mode("project/lib/book.rb"), mode("project/lib")]
  end

  def test_reset_restores_a_link_that_became_a_file
    File.unlink(path("project/link"))
    write("project/link", "file")
    @tree.reset
    assert_as_source
  end

  def test_reset_does_not_write_through_a_folder_that_became_a_link
    write("outside/book.rb", "precious")
    FileUtils.rm_r(path("project/lib"))
    File.symlink(path("outside"), path("project/lib"))
    @tree.reset(["/lib/book.rb"])
    @tree.reset
    assert_equal({ "book.rb" => "precious" }, contents("outside"))
    assert_as_source
  end

  def test_reset_looks_only_at_the_given_names
    %w[lib/book.rb cache/entry].each { |name| write("project/#{name}", "changed") }
    @tree.reset(["/lib"])
    assert_equal %w[book changed], [read("project/lib/book.rb"), read("project/cache/entry")]
  end

  def test_a_kept_path_is_never_put_back
    tree = Tree.new(path: path("project"), source: path("source"), store: path("store"), kept: [path("project/cache")])
    write("project/cache/entry", "newer")
    tree.reset
    assert_equal "newer", read("project/cache/entry")
  end

  def test_keep_sets_the_state_to_go_back_to_until_clear
    write("project/tmp/pid", "boot")
    File.unlink(path("project/link"))
    booted = contents("project")
    @tree.keep(in_use: false)
    %w[tmp/pid link].each { |name| write("project/#{name}", "a fork's") }
    @tree.reset
    assert_equal booted, contents("project")
    @tree.clear
    assert_as_source
  end

  def test_new_files_that_are_in_use_are_left_alone_until_clear
    write("project/data/table", "boot")
    @tree.keep(in_use: true)
    write("project/data/table", "the server's")
    @tree.reset
    assert_equal "the server's", read("project/data/table")
    @tree.clear
    assert_as_source
  end

  def test_a_deleted_pipe_cannot_be_put_back
    File.mkfifo(path("project/pipe"))
    @tree.keep(in_use: false)
    File.unlink(path("project/pipe"))
    assert_raises(Tree::Lost) { @tree.reset }
  end

  private

  def assert_as_source = assert_equal(contents("source"), contents("project"))
end
