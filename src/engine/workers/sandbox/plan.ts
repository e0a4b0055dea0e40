/** What integrations/sandbox/main.rb needs to confine one agent. Each path is absolute, with its links resolved. */
export interface SandboxPlan {
  readonly level: string;
  /** The project's root, as the tests see it. */
  readonly root: string;
  /** The agent's copy of `snapshot`. Both hold each file under its whole path: `view/home/me/shop/lib/book.rb`. */
  readonly view: string;
  readonly snapshot: string;
  /** The files and folders that the snapshot has copies of. */
  readonly copied: readonly string[];
  /** Those inside them that it only links to. */
  readonly shared: readonly string[];
  /** Those of `--writable`. */
  readonly writable: readonly string[];
  /** The folders that get an overlay where there are namespaces. The first is the usual temporary folder. */
  readonly layered: readonly string[];
  /** The temporary folder for where the usual one gets no overlay. */
  readonly temporary: string;
  /** What is not put back between forks. */
  readonly caches: readonly string[];
  /** The descriptors to pass on. */
  readonly channel: readonly number[];
}
