import type * as kinds from "./kinds.js";

export const GROUPS = ["Subjects", "Project", "Mutations", "Safety", "Running", "Machines", "Reports"] as const;

export interface Key<T = unknown> {
  readonly kind: kinds.Kind<T>;
  readonly group: (typeof GROUPS)[number];
  /** As in a usage line: `-I, --include DIR`. Absent for a key that only a file holds. */
  readonly flag?: string;
  readonly about: string;
  /** Its value when it is not set. A key that has none is filled in by detection (load.ts). */
  readonly default?: T | null;
  /** What holds when it is not set, in words, where the default does not say that. */
  readonly otherwise?: string;
  /** Whether a flag's values join those of the file, rather than replace them. */
  readonly adds?: true;
  /** What its value can change. The caches and the machines of one run compare keys by this. */
  readonly affects?: readonly ("selection" | "mutations" | "verdicts" | "guard")[];
  /** Whether the JSON report keeps it. A key that can hold a secret or a path of this machine must not have this. */
  readonly reported?: true;
  /** Which sort of paths it holds. As a flag, they start from the user's folder and not from the root (rebase.ts). */
  readonly paths?: "input" | "output" | "folders" | "features" | "plugins" | "expressions" | "command" | "reports";
}
