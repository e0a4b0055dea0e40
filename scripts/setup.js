// Installs what the tests need and the machine lacks.
import { GEMS } from "./gems.js";
import { installGems, installPackages } from "./install.js";
import { installRailsBundle } from "./rails-bundle.js";

installPackages();
installGems(GEMS);
installRailsBundle();
