import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { LIMITS } from "../ruby/limits.js";
import { parse, readSource, type ParsedFile } from "../ruby/parse.js";
import { sourceOf } from "../ruby/source.js";
import { fromRoot } from "./expression.js";
import { distinctFiles, rubyFilesIn, SOURCE_FOLDERS, templatesIn, TEST_FOLDERS } from "./files.js";
import { subjectsOf } from "./find.js";
import { outlineOf, type Outline } from "./outline.js";
import type { Macro, Subject } from "./subject.js";

export interface ProjectOptions {
  /** The project's root. */
  readonly root: string;
  /** Names are looked for in these folders too, except in those of tests. */
  readonly includes?: readonly string[];
  readonly rubyVersion?: string | undefined;
  /** The calls that are subjects, from `loadPlugins`. */
  readonly macros?: readonly Macro[];
  /** Files that were parsed earlier, by path. One whose bytes have not changed is not parsed again. */
  readonly parsed?: ReadonlyMap<string, ParsedFile>;
}

const UNREAD = "\0";
const DEFINITION = /\b(?:class|module)\s+(?:[^\s:;<]*::)*([^\s:;<#]+)|\b([A-Z]\w*)\s*=[^=~>]/g;

/**
 * A project's source files. Naming the subjects of one file can depend on other files. Another file is parsed only if
 * its text could hold the answer, and no tree is kept, so a large project costs little time or memory.
 */
export class Project {
  readonly folders: readonly string[];
  readonly files = once(() => {
    const { root } = this.options;
    return distinctFiles(
      root,
      this.folders.flatMap((folder) => rubyFilesIn(root, folder)),
    );
  });

  constructor(private readonly options: ProjectOptions) {
    const included = (options.includes ?? []).map((folder) => fromRoot(options.root, folder));
    const isSource = (folder: string): boolean => ![...TEST_FOLDERS, ".."].includes(folder.split("/")[0]!);
    this.folders = [...new Set([...SOURCE_FOLDERS, ...included.filter(isSource)])];
  }

  templates(): string[] {
    return this.folders.flatMap((folder) => templatesIn(this.options.root, folder));
  }

  parse(path: string): ParsedFile {
    const { root, rubyVersion, parsed } = this.options;
    const [bytes, known] = [readSource(root, path), parsed?.get(path)];
    const isSame = known && known.options.rubyVersion === rubyVersion && known.source.bytes.equals(bytes);
    return isSame ? known : parse(sourceOf(bytes, path), { rubyVersion });
  }

  subjectsIn(file: ParsedFile): Subject[] {
    const { isDefined, extendsSelf, ancestorsOf } = this;
    return subjectsOf(file, { macros: this.options.macros, isDefined, extendsSelf, ancestorsOf });
  }

  /** The files in which a scope could have subjects. */
  filesAbout(scope: string): string[] {
    const name = lastPart(scope);
    return this.files().filter((path) => name === "Object" || this.text(path).includes(name));
  }

  /** The files that are unreadable or too large. */
  unread(): string[] {
    return this.files().filter((path) => this.text(path) === UNREAD);
  }

  /** The constants and `extend self` modules of a file, found without reading other files. */
  private readonly outline = remember((path): Pick<Outline, "constants" | "selfExtended"> => {
    const { constants, selfExtended } = outlineOf(this.parse(path));
    return { constants, selfExtended };
  });

  /**
   * A file's text without NUL bytes. A name is then also found in a UTF-16 file, so the parser can report its encoding.
   */
  private readonly text = remember((path): string => {
    const file = resolve(this.options.root, path);
    try {
      if (statSync(file).size > LIMITS.size) return UNREAD;
      const bytes = readFileSync(file);
      const text = isUtf8(bytes) ? bytes.toString() : sourceOf(bytes, path).text({ start: 0, end: bytes.length });
      return text.replaceAll("\0", "");
    } catch {
      return UNREAD;
    }
  });

  private readonly definers = once(() => {
    const files = new Map<string, Set<string>>();
    for (const path of this.files()) {
      for (const [, scope, constant] of this.text(path).matchAll(DEFINITION)) {
        const name = (scope ?? constant)!;
        files.set(name, (files.get(name) ?? new Set<string>()).add(path));
      }
    }
    return files;
  });

  private readonly isDefined = remember((name): boolean => {
    return [...(this.definers().get(lastPart(name)) ?? [])].some((path) => this.outline(path).constants.has(name));
  });

  private readonly selfExtended = once(() => {
    const files = this.files().filter((path) => /\bextend[\s(]+self\b/.test(this.text(path)));
    return new Set(files.flatMap((path) => [...this.outline(path).selfExtended]));
  });

  private readonly extendsSelf = (scope: string): boolean => this.selfExtended().has(scope);

  private readonly parents = once(() => {
    const parents = new Map<string, Set<string | null>>();
    for (const path of this.files().filter((file) => this.text(file) !== UNREAD)) {
      for (const [scope, parent] of outlineOf(this.parse(path), { isDefined: this.isDefined }).parents) {
        parents.set(scope, (parents.get(scope) ?? new Set<string | null>()).add(parent()));
      }
    }
    return parents;
  });

  private readonly ancestorsOf = remember((scope): string[] => {
    const found = new Set([scope]);
    for (const known of found) for (const parent of this.parents().get(known) ?? []) if (parent) found.add(parent);
    return [...found].slice(1);
  });
}

function lastPart(scope: string): string {
  return scope.split("::").at(-1)!;
}

function remember<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}

function once<T extends object>(compute: () => T): () => T {
  let known: T | undefined;
  return () => (known ??= compute());
}
