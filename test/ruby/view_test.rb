# frozen_string_literal: true

require_relative "helper"

class ViewTest < AgentTest
  def setup
    write("source/lib/book.rb", "the original")
    File.symlink("lib", path("source/linked"))
    FileUtils.cp_r(path("source/."), path("project"), preserve: true)
    Dir.mkdir(path("tmp"))
    @view = View.new(project: { path: path("project"), source: path("source"), store: path("saved/0") },
                     others: [{ path: path("tmp"), store: path("saved/1") }], kept: [])
  end

  def teardown = @view.close

  def test_a_mutation_is_in_the_view_until_the_reset
    @view.write("lib/book.rb" => "mutated")
    assert_equal "mutated", read("project/lib/book.rb")
    refute @view.reset
    assert_equal contents("source"), contents("project")
  end

  def test_a_file_stays_empty_for_as_long_as_it_is_listed
    @view.write({}, ["lib/book.rb"])
    @view.reset
    assert_equal "\n", read("project/lib/book.rb")
    @view.write({})
    assert_equal contents("source"), contents("project")
  end

  def test_an_emptied_file_is_emptied_anew_whatever_a_fork_has_done_to_it
    book = path("project/lib/book.rb")
    write("other", "outside")
    [-> { File.write(book, "x") }, -> { FileUtils.rm_r(path("project/lib")) },
     -> { FileUtils.ln_sf(path("other"), book) }, -> { @view.clear }].each do |change|
      @view.write({}, ["lib/book.rb"])
      change.call
      @view.reset
      @view.write({}, ["lib/book.rb"])
      assert_equal %W[\n outside], [read("project/lib/book.rb"), read("other")]
    end
  end

  def test_write_follows_links_and_copes_with_a_read_only_file
    File.chmod(0o444, path("project/lib/book.rb"))
    @view.write("linked/book.rb" => "mutated")
    assert_equal "mutated", read("project/lib/book.rb")
    @view.reset
    assert_equal mode("source/lib/book.rb"), mode("project/lib/book.rb")
  end

  def test_the_date_of_a_written_file_follows_from_its_content
    first, other, again = %w[a b a].map do |text|
      @view.write("lib/book.rb" => text)
      File.mtime(path("project/lib/book.rb"))
    end
    assert_equal first, again
    refute_equal first, other
    assert_operator first, :>, Time.now
  end

  def test_write_fills_in_the_script_for_child_processes
    @view.write("lib/book.rb" => "load(CHANGELING_CHILD)")
    assert_equal "load(#{path('agent/child.rb').dump})", read("project/lib/book.rb")
  end

  def test_reset_still_sees_into_a_folder_that_it_made_anew
    FileUtils.rm_r(path("project/lib"))
    assert @view.reset
    write("project/lib/book.rb", "changed")
    @view.reset
    assert_equal contents("source"), contents("project")
  end

  def test_keep_holds_what_the_boot_made_but_not_what_was_written_for_it
    @view.write("lib/book.rb" => "with probes")
    %w[project/log tmp/boot].each { |name| write(name, "boot") }
    @view.keep(in_use: false)
    %w[project/log tmp/boot tmp/fork].each { |name| write(name, "a fork's") }
    @view.reset
    assert_equal contents("source").merge("log" => "boot"), contents("project")
    assert_equal({ "boot" => "boot" }, contents("tmp"))
  end

  def test_clear_goes_back_to_before_the_boot
    %w[project/log tmp/boot].each { |name| write(name, "boot") }
    @view.keep(in_use: false)
    @view.clear
    assert_equal [contents("source"), {}], [contents("project"), contents("tmp")]
  end
end
