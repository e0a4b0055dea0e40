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
  /** The paths inside `copied` that the snapshot links to, and has no copy of. */
  readonly shared: readonly string[];
  /** The paths that the user named with `--writable`. */
  readonly writable: readonly string[];
  /** The folders that get an overlay where there are namespaces. The first is the usual temporary folder. */
  readonly layered: readonly string[];
  /** If the usual temporary folder gets no overlay, the tests use this one. */
  readonly temporary: string;
  /** The folders of compile caches. What a fork writes there is kept for the next. */
  readonly caches: readonly string[];
  /** The file descriptors over which the agent talks to Node. The sandbox passes them on to it. */
  readonly channel: readonly number[];
}
