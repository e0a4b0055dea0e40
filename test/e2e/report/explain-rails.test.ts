import { describe, expect, it } from "vitest";
import { installRailsBundle, useRailsBundle } from "../../../scripts/rails-bundle.js";
import { added } from "../run/support.js";
import { changeling, judged, project, ROOT } from "../../support/command.js";
import { read } from "./support.js";

describe.skipIf(!installRailsBundle())("changeling explain with Active Record and Minitest", () => {
  it("reads a model by its attributes, and a relation by its SQL", async () => {
    const folder = project({
      Gemfile: read(ROOT, "test/projects/rails/Gemfile"),
      "lib/book.rb": "class Book < ActiveRecord::Base\n  def sequels = Book.where(year: year + 1)\nend\n",
      "test/book_test.rb": `require "minitest/autorun"
        require "active_record"
        require "book"
        class BookTest < Minitest::Test
          def test_sequels
            ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
            Book.connection.create_table(:books) { _1.integer :year }
            assert_empty Book.new(year: 1000).sequels
          end
        end`,
    });
    useRailsBundle(folder);
    const { mutations } = await judged(folder, ["--dry-run"]);
    const { id } = mutations.find((it) => added(it).includes("year + 2"));
    const { all } = await changeling(folder, ["explain", id], { all: true });
    expect(all).toMatch(/This test saw .*1002.* in place of .*1001.* \(at to_sql in the result\)/);
    expect(all).toContain("self = #<Book id=nil, year=1000");
  });
});
