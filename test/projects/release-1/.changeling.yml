# Every key of release 1, except since (it needs git), and shard, balance, queue and run_id (they need other machines).
version: 1
expressions: ["Book*", Bookshelf]
ignore_subjects: [Book.of]
includes: [support]
requires: [setup]
integration: rspec
integration_arguments: [--tag, "~left_out"]
env: { EDITION: first }
ruby: ruby
rails: false
after_fork: support/after_fork.rb
operators: full
skip_operators: [send/receiver]
ignore: ['//send[@method="fetch"]']
noise: { logging: false, sorbet: true, memo: false }
plugins: [./plugin.mjs]
jobs: 2
select: coverage
confirm: all
seed: 7
timeout: 30
memory: 512
fail_fast: false
dry_run: false
cache: false
queue_timeout: 5
reports: [text, "json:new-report.json"]
min_score: 95
thresholds: { "Book#thick?": 100 }
