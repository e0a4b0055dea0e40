// Loaded into the command under measurement, to say at its exit how much memory it took, in kilobytes.
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(3, `${process.resourceUsage().maxRSS}`));
