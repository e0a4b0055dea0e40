import type { MutatorSet } from "../../mutators/mutator.js";
import { OPERATORS } from "../../mutators/operators.js";
import type { Subject } from "../subjects/subject.js";
import { compileAll } from "./checks.js";
import { Compiler, type Compiled } from "./compiler.js";
import { draftsOf, type Draft, type UnparseFailure } from "./drafts.js";
import { identifierFor } from "./identity.js";
import type { Mutation } from "./mutation.js";
import { builtInNoise, type NoiseOptions } from "./noise/builtin.js";
import { DisableComments } from "./noise/comments.js";
import { loadPatterns } from "./noise/patterns.js";
import { checkSkipped, learnOperators, type OperatorOptions } from "./operators.js";

export interface GenerateOptions extends OperatorOptions {
  /** The project's Ruby, which decides what compiles, and the folder to start it in. */
  readonly ruby: string;
  readonly root: string;
  /** XPath patterns. */
  readonly ignore: readonly string[];
  readonly noise: NoiseOptions;
  readonly mutators?: readonly MutatorSet[] | undefined;
}

export interface Generated {
  readonly subject: Subject;
  readonly mutations: Mutation[];
  readonly notices: string[];
}

interface Drafted {
  readonly subject: Subject;
  readonly drafts: readonly Draft[];
  readonly notices: readonly string[];
}

/** We send drafts to Ruby in batches of this size, and make the next batch while it compiles. */
const BATCH = 500;

/** The valid and distinct mutations of each subject, in order. Throws a UsageError for a wrong operator or pattern. */
export async function* generate(subjects: readonly Subject[], options: GenerateOptions): AsyncGenerator<Generated> {
  const compiler = new Compiler(options.ruby, options.root);
  try {
    let previous: Promise<Generated[]> = Promise.resolve([]);
    for await (const batch of batches(draft(subjects, options))) {
      const done = await previous;
      previous = finish(batch, compiler);
      // Without a handler, a rejection before the next `await` would be reported as unhandled.
      previous.catch(() => {});
      yield* done;
    }
    yield* await previous;
  } finally {
    compiler.close();
  }
}

async function* draft(subjects: readonly Subject[], options: GenerateOptions): AsyncGenerator<Drafted> {
  const operators = learnOperators(options.mutators ?? []);
  checkSkipped(options.skipOperators, operators);
  const patternsIn = await loadPatterns(options.ignore);
  for (const own of runsOfOneFile(subjects)) {
    // Caches about a file are keyed on its object. We use a copy, so that they are freed once the file is done.
    const file = { ...own[0]!.file };
    const [comments, patterns] = [new DisableComments(file), patternsIn(file)];
    for (const subject of own) {
      const failures: UnparseFailure[] = [];
      const made = draftsOf(
        { ...subject, file },
        {
          ...options,
          noiseOf: (candidate, line) =>
            comments.silence(candidate, line) ?? patterns(candidate.place) ?? builtInNoise(candidate, options.noise),
          onUnparseFailure: (failure) => failures.push(failure),
        },
      );
      const drafts = Array.from(made, ([each]) => each);
      const notices = failures.length > 0 ? [cannotUnparse(subject, failures)] : [];
      if (subject === own.at(-1)) notices.push(...comments.notices(own, operators));
      yield { subject, drafts, notices };
    }
  }
}

export function* runsOfOneFile(subjects: readonly Subject[]): Generator<Subject[]> {
  let start = 0;
  for (const [index, { file }] of subjects.entries()) {
    if (subjects[index + 1]?.file !== file) yield subjects.slice(start, (start = index + 1));
  }
}

async function* batches(all: AsyncIterable<Drafted>): AsyncGenerator<Drafted[]> {
  let [batch, size]: [Drafted[], number] = [[], 0];
  for await (const drafted of all) {
    batch.push(drafted);
    size += drafted.drafts.length;
    if (size < BATCH) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  yield batch;
}

async function finish(batch: readonly Drafted[], compiler: Compiler): Promise<Generated[]> {
  const compiled = await compileAll(
    batch.flatMap(({ drafts }) => drafts),
    compiler,
  );
  return batch.map(({ subject, drafts, notices }) => {
    const identify = identifierFor(subject);
    const valid = drafts.filter((each) => ["different", "same"].includes(compiled.get(each)!));
    const mutations = valid.map((each) => mutationOf(each, identify(each.name), compiled.get(each)!));
    const broken = drafts.some((each) => compiled.get(each) === "unknown");
    return { subject, mutations, notices: [...(broken ? [cannotCompile(subject)] : []), ...notices] };
  });
}

function mutationOf(draft: Draft, { id, hash }: Pick<Mutation, "id" | "hash">, compiled: Compiled): Mutation {
  const { operator, line, edits, reach, changesSignature, ignored } = draft;
  const mutation = { id, hash, operator, line, edits, reach, changesSignature };
  if (ignored) return { ...mutation, settled: { status: "ignored", reason: ignored } };
  if (compiled !== "same") return mutation;
  return { ...mutation, settled: { status: "equivalent", reason: "it compiles to the same bytecode" } };
}

function cannotCompile({ file, line, expression }: Subject): string {
  const { path } = file.source;
  return `${path}:${line}: ${expression} has no mutations, as the project's Ruby cannot compile it. \`ruby -c ${path}\` shows why.`;
}

function cannotUnparse({ file, line, expression }: Subject, failures: readonly UnparseFailure[]): string {
  const first = failures[0]!;
  const count = failures.length === 1 ? "1 mutation" : `${failures.length} mutations`;
  const nextStep = Object.hasOwn(OPERATORS, first.operator)
    ? "Run again with CHANGELING_DEBUG=1 and --no-cache for a trace to report."
    : `Correct the plugin that yields it, or pass --skip-operator ${first.operator}.`;
  return (
    `${file.source.path}:${line}: Left out ${count} of ${expression} that could not be written as Ruby ` +
    `(first ${first.operator} on line ${first.line}: ${first.cause.replace(/\.$/, "")}). ${nextStep}`
  );
}
