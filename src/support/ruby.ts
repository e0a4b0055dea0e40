import { execa, type Options, type ResultPromise } from "execa";
import { UsageError } from "./errors.js";

const OLDEST = [3, 1] as const;

/**
 * The environment for a Ruby of ours. `bundle exec` has every Ruby set up the bundle before its first line, which would
 * load the files that a gemspec requires before the survey sees them; whoever needs the bundle sets it up later.
 */
export function rubyEnvironment(): NodeJS.ProcessEnv {
  const RUBYOPT = process.env["RUBYOPT"]?.replace(/(^|\s)-r\s*\S*bundler\/setup\b/g, "").trim();
  return { ...process.env, RUBYOPT, BUNDLER_SETUP: undefined };
}

/** Text as a literal of Ruby. */
export function rubyString(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

export function startRuby<const O extends Options>(ruby: string, args: string[], options: O): ResultPromise<O> {
  const env = { ...rubyEnvironment(), ...options.env };
  return execa(ruby, args, { ...options, env, extendEnv: false }) as unknown as ResultPromise<O>;
}

const versions = new Map<string, Promise<string>>();

/** `3.1.2`. It is asked in the project's folder, by which version managers choose. */
export function rubyVersion(ruby: string, cwd: string): Promise<string> {
  const key = `${ruby}\0${cwd}`;
  if (!versions.has(key)) versions.set(key, askVersion(ruby, cwd));
  return versions.get(key)!;
}

async function askVersion(ruby: string, cwd: string): Promise<string> {
  const args = ["--disable=gems,rubyopt", "-e", "print RUBY_ENGINE, ' ', RUBY_VERSION"];
  const { stdout, stderr, failed } = await startRuby(ruby, args, { cwd, reject: false, stdin: "ignore" });
  const remedy = `Put MRI ${OLDEST.join(".")} or later on PATH, or name it with --ruby.`;
  const [, engine, version, major, minor] = /(\w+) ((\d+)\.(\d+)\.\d+)$/.exec(stdout ?? "") ?? [];
  if (failed || !version) throw new UsageError([`Could not run ${ruby}.`, stderr, remedy].filter(Boolean).join("\n"));
  const tooOld = (Number(major) - OLDEST[0] || Number(minor) - OLDEST[1]) < 0;
  if (engine !== "ruby" || tooOld) throw new UsageError(`${ruby} is ${engine} ${version}. ${remedy}`);
  return version;
}
