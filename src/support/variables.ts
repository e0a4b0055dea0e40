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
