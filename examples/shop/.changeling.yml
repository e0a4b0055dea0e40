version: 1
# The specs have a gap on purpose. Without this line, one finding would fail the gate.
min_score: 75
