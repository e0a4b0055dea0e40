# frozen_string_literal: true

require_relative "helper"

class ProbesTest < AgentTest
  def test_a_flush_notes_the_counts_since_the_last_one
    Probes.start
    [7, 9, 7].each { |probe| HITS[probe] += 1 }
    Probes.flush
    HITS[9] += 1
    Probes.flush
    assert_equal [{ 7 => 2, 9 => 1 }, { 9 => 1 }], hits
  end

  def test_a_flush_without_hits_notes_nothing
    Probes.start
    Probes.flush
    assert_empty notes
  end

  def test_stopped_probes_do_not_count
    Probes.start
    Probes.stop
    HITS[7] += 1
    refute_predicate Probes, :hit?
  end

  def test_a_tests_own_fork_notes_first_hits_and_not_the_counts_that_it_inherited
    Probes.start
    HITS[1] += 1
    in_fork do
      [2, 2, 3].each { |probe| HITS[probe] += 1 }
      Probes.flush
    end
    assert_equal [["childHit", 2], ["childHit", 3]], notes
    Probes.flush
    assert_equal [{ 1 => 1 }], hits
  end

  def test_a_child_process_notes_first_hits
    Probes.start(child: true)
    2.times { HITS[4] += 1 }
    assert_equal [["childHit", 4]], notes
  end

  def test_a_plain_hash_counts_the_same_until_a_survey_starts
    Probes.count_in_hash
    Probes.restart
    [7, 9, 7].each { |probe| HITS[probe] += 1 }
    Probes.flush
    assert_equal [Hash, [{ 7 => 2, 9 => 1 }]], [HITS.class, hits]
    Probes.start
    assert_same Probes, HITS
  end

  private

  def hits = notes.map { |_, probes, counts| probes.unpack("V*").zip(counts.unpack("V*")).to_h }
end
