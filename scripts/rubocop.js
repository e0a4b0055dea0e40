// Runs the RuboCop that `npm run setup` installs.
import { spawnSync } from "node:child_process";
import { gemEnvironment, ROOT } from "./install.js";

const options = { cwd: ROOT, stdio: "inherit", env: { ...process.env, ...gemEnvironment() } };
const { status, error } = spawnSync("rubocop", process.argv.slice(2), options);
if (error) console.error("RuboCop is not installed. Run `npm run setup`.");
process.exit(status ?? 1);
