// Mutation-tests examples/shop, after installing what that needs.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { GEMS } from "./gems.js";
import { gemEnvironment, installGems, installPackages, ROOT } from "./install.js";

installPackages();
installGems(GEMS.filter(({ name }) => name === "rspec"));
process.chdir(ROOT);
await import("./build.js");

const { status } = spawnSync(process.execPath, [join(ROOT, "dist/src/cli/main.js"), "--no-cache"], {
  cwd: join(ROOT, "examples/shop"),
  env: { ...process.env, ...gemEnvironment() },
  stdio: "inherit",
});
if (status === 0) {
  console.log("\nEach diff above is a change to examples/shop/lib/basket.rb that no example in its spec/ noticed.");
}
process.exitCode = status ?? 1;
