import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../config/config.js";
import { keysWith } from "../../config/keys.js";
import { runsOfOneFile, type Generated } from "../../mutations/generate.js";
import type { Mutation } from "../../mutations/mutation.js";
import { buildDigest } from "../../support/package.js";
import type { Subject } from "../../subjects/subject.js";
import { STATE_FOLDER, stateFolder } from "../state-folder.js";
import { attempt } from "../../support/attempt.js";
import { digest } from "./digest.js";

const FOLDER = "cache/mutations";

type StoredMutation = Omit<Mutation, "edits"> & { edits: { start: number; end: number; latin1: string }[] };
type Stored = { mutations: StoredMutation[]; notices: string[] }[];

/** The mutations that each file had last time. They depend on nothing but its bytes, its subjects and the config. */
export class MutationCache {
  private readonly settings: string;
  /** For each file that is not in the cache, this maps its last subject to all its subjects. */
  private readonly wanted = new Map<Subject, readonly Subject[]>();
  private pending: Generated[] = [];

  /** Null without a cache, or with a user's plugin, which may depend on anything. */
  static open(config: Config, ruby: string): MutationCache | null {
    return config.cache && config.plugins.length === 0 ? new MutationCache(config, ruby) : null;
  }

  private constructor(
    private readonly config: Config,
    ruby: string,
  ) {
    this.settings = JSON.stringify([buildDigest(), ruby, ...keysWith("mutations").map((name) => config[name])]);
  }

  *recall(subjects: readonly Subject[]): Generator<Generated> {
    for (const own of runsOfOneFile(subjects)) {
      const text = attempt(() => readFileSync(join(this.config.root, STATE_FOLDER, FOLDER, nameOf(own)), "utf8")) ?? "";
      const json = text.slice(text.indexOf("\n") + 1);
      if (!text.startsWith(this.sealOf(own, json))) this.wanted.set(own.at(-1)!, own);
      else {
        for (const [index, { mutations, notices }] of (JSON.parse(json) as Stored).entries())
          yield { subject: own[index]!, mutations: mutations.map(restore), notices };
      }
    }
  }

  /**
   * Call this for each subject that `recall` did not yield, in order. A file's entry is written at its last subject.
   */
  remember(found: Generated): void {
    if (this.config.dryRun) return;
    this.pending.push(found);
    const own = this.wanted.get(found.subject);
    if (!own) return;
    const stored: Stored = this.pending.map(({ mutations, notices }) => ({ mutations: mutations.map(store), notices }));
    const json = JSON.stringify(stored);
    this.pending = [];
    attempt(() => {
      const folder = join(stateFolder(this.config.root), FOLDER);
      const draft = join(folder, randomUUID());
      mkdirSync(folder, { recursive: true });
      writeFileSync(draft, this.sealOf(own, json) + json);
      renameSync(draft, join(folder, nameOf(own)));
    });
  }

  /** The first line of an entry: a checksum of its content and of all that it was made from. */
  private sealOf(own: readonly Subject[], json: string): string {
    const { path, bytes } = own[0]!.file.source;
    const subjects = own.map(({ expression, kind, node }) => [expression, kind, node.loc!.expression!.start]);
    return `${digest(JSON.stringify([this.settings, path, digest(bytes), subjects, digest(json)]))}\n`;
  }
}

function nameOf(own: readonly Subject[]): string {
  return `${digest(own[0]!.file.source.path)}.json`;
}

function store(mutation: Mutation): StoredMutation {
  const edits = mutation.edits.map(({ start, end, bytes }) => ({ start, end, latin1: bytes.toString("latin1") }));
  return { ...mutation, edits };
}

function restore(stored: StoredMutation): Mutation {
  const edits = stored.edits.map(({ start, end, latin1 }) => ({ start, end, bytes: Buffer.from(latin1, "latin1") }));
  return { ...stored, edits };
}
