/**
 * Each rule of the policy, with the case that it is for. The log gives that sentence as the reason for a step. The table
 * in docs/verdicts.md adds what each rule does, and is the policy's specification.
 */
export const RULES = {
  "neutral-failed": "The subject's neutral has failed under every insertion",
  "no-insertion": "No insertion is left for this mutation",
  batch: "A few tests are likely to notice the change, and it keeps no state between tests",
  "no-steady-result": "The mutation has been started again 25 times, with nothing learnt",
  "first-try": "Some tests are likely to notice the change",
  warnings: "A test could hear the warnings that Ruby gives as it compiles the file",
  confirmation: "Other tests could notice the change",
  survived: "No test that could notice the change has failed",
  "not-inserted": "The mutation could not be inserted this way",
  neutral: "A test failed, and has not been seen to pass under this insertion",
  "skipping-control": "A test failed in a fork that left out some test files",
  "skipping-unsafe": "The tests need a file that was left out",
  "suite-neutral": "The whole suite failed, and has not been seen to pass under this insertion",
  control: "These tests failed, and have not been seen to pass in this order",
  "neutral-alone": "The neutral failed, though its tests pass with nothing inserted",
  "insertion-fails": "The neutral fails every time under this insertion",
  rerun: "The test has not been seen to fail twice",
  "flaky-control": "The test failed only sometimes",
  "flaky-rerun": "The test fails only sometimes, and never without the mutation",
  killed: "The failure is the mutation's doing",
  "more-time": "Tests ran out of time with no mutation",
  diagnosis: "A test failed with no mutation",
  unreliable: "It is now known why a test fails with no mutation",
  retry: "A failure with no mutation has no test to blame, or is already dealt with",
  "port-check": "A test found its port taken while other jobs ran",
  "port-alone": "The port is not one that a single test can be blamed for",
} as const;

export type Rule = keyof typeof RULES;
