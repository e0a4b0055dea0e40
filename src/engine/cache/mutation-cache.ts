import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../config/config.js";
import { keysWith } from "../../config/keys.js";
import type { Generated } from "../../mutations/generate.js";
import type { Mutation } from "../../mutations/mutation.js";
import type { ParsedFile } from "../../ruby/parse.js";
import { buildDigest } from "../../support/package.js";
import type { Subject } from "../../subjects/subject.js";
import { STATE_FOLDER, stateFolder } from "../state-folder.js";
import { attempt } from "../../support/attempt.js";
import { digest } from "./digest.js";
import { restoreMutations, storeMutations, type StoredMutation } from "./stored-mutations.js";

const FOLDER = "cache/mutations";

interface StoredSubject {
  readonly expression: string;
  readonly inputs: string | null;
  readonly mutations: readonly StoredMutation[];
  readonly notices: string[];
}

/** What the cache holds for one file. */
interface Entry {
  /** A digest of the file's bytes and of the subjects that were selected in it. */
  readonly selection: string;
  /** The selected subjects come first, in order. After them come those of earlier runs that selected others. */
  readonly subjects: readonly StoredSubject[];
}

/** `watch` prepares again after each save. For a file that has not changed, this spares it reading the entry again. */
const inMemory = new WeakMap<ParsedFile, { readonly key: string; readonly made: readonly Generated[] }>();

/**
 * The mutations that each file had last time. An unchanged file gets them all back. In a changed file, each subject
 * gets its own back if what they were made from is the same.
 */
export class MutationCache {
  private readonly settings: string;
  /** By path, the stored subjects of the files that have changed. */
  private readonly outdated = new Map<string, readonly StoredSubject[]>();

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

  /** The mutations of one file's subjects, if neither the file nor the selection has changed. */
  recallFile(own: readonly Subject[], compact: (mutation: Mutation) => Mutation): readonly Generated[] | undefined {
    const { file } = own[0]!;
    const selection = selectionOf(own);
    const known = inMemory.get(file);
    if (known?.key === this.settings + selection)
      return known.made.map((found, at) => ({ ...found, subject: own[at]! }));
    const entry = this.read(file.source.path);
    if (entry?.selection !== selection) return void this.outdated.set(file.source.path, entry?.subjects ?? []);
    const made = own.map((subject, index): Generated => {
      const { inputs, mutations, notices } = entry.subjects[index]!;
      return { subject, inputs, mutations: restoreMutations(subject, mutations).map(compact), notices };
    });
    inMemory.set(file, { key: this.settings + selection, made });
    return made;
  }

  /** The mutations of a subject whose file `recallFile` did not have. */
  readonly recall = (subject: Subject, inputs: string): Mutation[] | undefined => {
    const stored = this.outdated.get(subject.file.source.path)?.find((each) => each.inputs === inputs);
    return stored && restoreMutations(subject, stored.mutations);
  };

  /** Keeps the mutations of all the selected subjects of one file. */
  remember(made: readonly Generated[]): void {
    const own = made.map(({ subject }) => subject);
    const [{ file }, selection] = [own[0]!, selectionOf(own)];
    const { path } = file.source;
    const others = this.unselected(own);
    this.outdated.delete(path);
    if (this.config.dryRun) return;
    inMemory.set(file, { key: this.settings + selection, made });
    const subjects = made.map(({ subject, inputs, mutations, notices }): StoredSubject => {
      return { expression: subject.expression, inputs, mutations: storeMutations(subject, mutations), notices };
    });
    this.write(path, { selection, subjects: [...subjects, ...others] });
  }

  /** A run of one method keeps what is stored for the others. A run of everything drops those that are gone. */
  private unselected(own: readonly Subject[]): StoredSubject[] {
    if (this.config.expressions.length === 0 && this.config.since === null) return [];
    const selected = new Set(own.map(({ expression }) => expression));
    return this.outdated.get(own[0]!.file.source.path)!.filter(({ expression }) => !selected.has(expression));
  }

  private read(path: string): Entry | undefined {
    const text = attempt(() => readFileSync(join(this.config.root, STATE_FOLDER, FOLDER, nameOf(path)), "utf8")) ?? "";
    const json = text.slice(text.indexOf("\n") + 1);
    return text.startsWith(this.checksumOf(path, json)) ? (JSON.parse(json) as Entry) : undefined;
  }

  private write(path: string, entry: Entry): void {
    const json = JSON.stringify(entry);
    attempt(() => {
      const folder = join(stateFolder(this.config.root), FOLDER);
      const draft = join(folder, randomUUID());
      mkdirSync(folder, { recursive: true });
      writeFileSync(draft, this.checksumOf(path, json) + json);
      renameSync(draft, join(folder, nameOf(path)));
    });
  }

  /** The first line of an entry. It also covers the build, the Ruby and the options that made the mutations. */
  private checksumOf(path: string, json: string): string {
    return `${digest(JSON.stringify([this.settings, path, digest(json)]))}\n`;
  }
}

function selectionOf(own: readonly Subject[]): string {
  const subjects = own.map(({ expression, kind, node }) => [expression, kind, node.loc!.expression!.start]);
  return digest(JSON.stringify([digest(own[0]!.file.source.bytes), subjects]));
}

function nameOf(path: string): string {
  return `${digest(path)}.json`;
}
