import type { Variants } from "../../mutators/mutator.js";

export const OPERATORS = {
  "rails/presence": "No test tells a present value from a blank one here.",
  "rails/bang": "No test makes this call fail, so nothing shows whether it raises or returns false.",
  "rails/where": "No test has a record that this condition alone keeps out.",
  "rails/order": "No test has records that this key alone puts in order.",
  "rails/permit": "No test shows that this parameter is let through, or that others are kept out.",
  "rails/option": "No test depends on this option of the declaration.",
} as const;

export type RailsVariants = Variants<keyof typeof OPERATORS>;
