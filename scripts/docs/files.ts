import { ciPage } from "./action.js";
import { apiPage } from "./api.js";
import { commandsPage } from "./commands.js";
import { configSchema, configurationPage } from "./configuration.js";
import { jsonPage } from "./json.js";
import { mutationsPage } from "./mutations.js";
import { nodesPage } from "./nodes.js";

/** Each file that `npm run docs` writes, and what gives its text. */
export const GENERATED: Record<string, () => string | Promise<string>> = {
  "schemas/config.schema.json": configSchema,
  "docs/api.md": apiPage,
  "docs/ci.md": ciPage,
  "docs/commands.md": commandsPage,
  "docs/configuration.md": configurationPage,
  "docs/json.md": jsonPage,
  "docs/mutations.md": mutationsPage,
  "docs/nodes.md": nodesPage,
};
