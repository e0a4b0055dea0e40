// Builds the gems into pkg/, for a user who installs from a clone. `npm run release` also checks them.
// Name some platforms, with `ruby` for the plain gem, to build only those.
import { installPackages } from "./install.js";

installPackages();
const { packGems, platformsFrom } = await import("./pack.js");

const named = process.argv.slice(2);
const { unavailable } = packGems(platformsFrom(named));
if (unavailable.length > 0) console.log(`Skipped ${unavailable.join(", ")}, for the reasons above.`);
if (unavailable.length > 0 && named.length > 0) process.exitCode = 1;
