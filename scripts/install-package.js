// Installs our npm package or one of our gems into a folder of its own, for `npm run release` and for test/package.
import { execa } from "execa";
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

// Under `npm run`, npm's own variables would point the inner npm at this checkout.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
);
export const ENV = {
  ...Object.fromEntries(inherited),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

export const run = (cwd, command, args, options = {}) =>
  execa(command, args, { cwd, env: ENV, extendEnv: false, ...options });

/** `source` is a tarball or a git URL. Under the returned `env`, the shell finds the command. */
export async function installWithNpm(source, folder) {
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  await run(folder, "npm", ["install", source]);
  const bin = join(folder, "node_modules/.bin");
  return { command: join(bin, "changeling"), env: { ...ENV, PATH: bin + delimiter + ENV.PATH } };
}

/** Under the returned `env`, Ruby finds the gem and the shell finds its command. */
export async function installGem(file, folder) {
  const bin = join(folder, "bin");
  await run(folder, "gem", ["install", "--local", "--no-document", "--install-dir", folder, "--bindir", bin, file]);
  const env = { ...ENV, GEM_PATH: folder + delimiter + (ENV.GEM_PATH ?? ""), PATH: bin + delimiter + ENV.PATH };
  return { command: join(bin, "changeling"), env };
}

/** The same environment, with a PATH that has every program but these. It puts links to the others into `bin`. */
export function withoutPrograms(names, env, bin) {
  mkdirSync(bin, { recursive: true });
  const seen = new Set(names);
  for (const folder of env.PATH.split(delimiter).filter(existsSync)) {
    for (const name of readdirSync(folder).filter((entry) => !seen.has(entry))) {
      seen.add(name);
      // On macOS, names that differ only in case are one name.
      if (!existsSync(join(bin, name))) symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return { ...env, PATH: bin };
}
