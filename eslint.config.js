import js from "@eslint/js";
import typescript from "typescript-eslint";

/** Imports point one way. Each layer may use those listed for it, and `process`. */
const LAYERS = {
  "src/cli": ["report", "run", "config", "mutations", "subjects", "mutators", "ruby"],
  "src/report": ["run", "config", "mutations", "subjects", "mutators", "ruby"],
  "src/run": ["config", "mutations", "subjects", "mutators", "ruby"],
  "src/config": ["mutations", "subjects", "mutators", "ruby"],
  "src/mutations": ["subjects", "mutators", "ruby"],
  "src/subjects": ["ruby"],
  mutators: ["ruby"],
  "src/ruby": [],
  "src/process": [],
};
const NAMES = Object.keys(LAYERS).map((folder) => folder.replace("src/", ""));

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const own = folder.replace("src/", "");
  const barred = NAMES.filter((name) => ![own, "process", ...allowed].includes(name));
  const pattern = {
    regex: `^(\\.\\./)+(src/)?(${barred.join("|")})/`,
    message: `${own} may import only from: ${[...allowed, "process"].join(", ")}.`,
  };
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
});

export default [
  { ignores: ["dist", "tmp", "vendor", "test/projects"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["{src,mutators,integrations}/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  ...layerRules,
];
