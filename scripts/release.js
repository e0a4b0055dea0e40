// npm run release -- [PLATFORM…]
//
// Builds the npm tarball and the gems into an emptied pkg/, checks them, and prints the commands that would publish
// them. It publishes nothing. Name some platforms, with `ruby` for the plain gem, to release only those gems.
import { GEMS } from "./gems.js";
import { gemEnvironment, installGems, installPackages } from "./install.js";

installPackages();
installGems(GEMS.filter(({ name }) => name === "rspec"));
Object.assign(process.env, gemEnvironment());

const { release } = await import("./release/release.js");
process.exitCode = await release(process.argv.slice(2));
