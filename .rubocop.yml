AllCops:
  TargetRubyVersion: 3.1
  NewCops: disable
  SuggestExtensions: false
  Exclude:
    - "{node_modules,dist,tmp,vendor,examples}/**/*"
    - "test/projects/**/*"

Layout/LineLength:
  Max: 120

Style/StringLiterals:
  EnforcedStyle: double_quotes

Metrics/MethodLength:
  Max: 15

Metrics/AbcSize:
  Max: 25

Metrics/CyclomaticComplexity:
  Max: 10

Metrics/PerceivedComplexity:
  Max: 10

# Mutated code raises anything, and a fork must report it.
Lint/RescueException:
  Enabled: false

# The process's own streams, whatever a project has assigned to `$stdout`.
Style/GlobalStdStream:
  Enabled: false

# `Module === value` also works where the value is a BasicObject, or has an `is_a?` of its own.
Style/CaseEquality:
  AllowOnConstant: true

# A module that is opened in several files is described once.
Style/Documentation:
  Enabled: false
