import type * as kinds from "./kinds.js";

export const GROUPS = ["Subjects", "Project", "Mutations", "Safety", "Running", "Machines", "Reports"] as const;

export interface Key<T = unknown> {
  readonly kind: kinds.Kind<T>;
  readonly group: (typeof GROUPS)[number];
  /** The flag as a usage line shows it: `-I, --include DIR`. It is absent if only a file can set the key. */
  readonly flag?: string;
  readonly about: string;
  /** Its value when it is not set. A key that has none is filled in by detection (load.ts). */
  readonly default?: T | null;
  /** Describes the default for the help and the docs, where `default` alone does not explain it: "the cores". */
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
