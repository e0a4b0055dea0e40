import type { Config, IntegrationName } from "../../config/config.js";
import { RunError } from "../../support/errors.js";
import { packaged } from "../../support/package.js";

const INTEGRATIONS: Record<IntegrationName, string> = {
  rspec: "integrations/rspec/integration.rb",
  minitest: "integrations/minitest/integration.rb",
  "test-unit": "integrations/test-unit/integration.rb",
};

export function integrationFile(config: Config): string {
  if (config.integration) return packaged(INTEGRATIONS[config.integration]);
  throw new RunError(
    "Found no tests: there is nothing in spec/ or test/ for RSpec, Minitest or Test::Unit.\n" +
      "Name the framework with --use, or list the mutations without tests by --dry-run.",
  );
}

/** The Ruby files that hook into the agent. */
export function extensionFiles(config: Config): string[] {
  return config.rails ? [packaged("integrations/rails/extension.rb")] : [];
}
