import { writeFileSync } from "node:fs";
import { mutationsPage } from "../meta/support/page.js";

writeFileSync(new URL("../docs/mutations.md", import.meta.url), await mutationsPage());
