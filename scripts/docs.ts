// Writes the reference pages of docs/ and the schema of the config file: npm run docs
import { writeFileSync } from "node:fs";
import { packaged } from "../src/support/package.js";
import { GENERATED } from "./docs/files.js";

for (const [path, generate] of Object.entries(GENERATED)) writeFileSync(packaged(path), await generate());
