import { createRequire } from "node:module";

/**
 * Imports a module that draws with Ink. React is several times slower unless `NODE_ENV` is `production` as it loads.
 * The user's tests must not inherit that, so React is loaded first, in one step during which no process can start.
 */
export function loadScreen<T>(load: () => Promise<T>): Promise<T> {
  const fromInk = createRequire(createRequire(import.meta.url).resolve("ink"));
  const restore = setVariables({ NODE_ENV: "production" });
  for (const name of ["react", "react/jsx-runtime", "scheduler", "react-reconciler", "react-reconciler/constants.js"]) {
    fromInk(name);
  }
  restore();
  return load();
}

/** Sets environment variables, and gives the function that puts them back. */
export function setVariables(variables: Readonly<Record<string, string>>): () => void {
  const old = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  return () => {
    for (const [name, value] of old) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
}
