import { writeFileSync } from "node:fs";
import type { Config } from "../../src/config/config.js";
import { UsageError } from "../../src/support/errors.js";
import { packaged } from "../../src/support/package.js";
import { rubyEnvironment, rubyString } from "../../src/support/ruby.js";

/**
 * What every Ruby that loads the project needs in its environment. It refuses any Rails environment but test. `folder` is
 * the agent's, and has no space in its path, as RUBYOPT cannot quote one.
 */
export function railsEnvironment(config: Pick<Config, "rails" | "env">, folder: string): Record<string, string> {
  if (!config.rails) return {};
  const named = config.env["RAILS_ENV"] ?? process.env["RAILS_ENV"];
  if (named && named !== "test") {
    throw new UsageError(
      `RAILS_ENV is ${named}, and Changeling runs only in the test environment: mutated code can destroy data.\n` +
        "Unset RAILS_ENV, or set it to test.",
    );
  }
  // By way of RUBYOPT, a `bin/rails` that a test starts gets the job's databases too.
  const isolation = rubyString(packaged("integrations/rails/isolation.rb"));
  writeFileSync(`${folder}/rails.rb`, `require ${isolation}\nChangelingRails::Isolation.install(__dir__)\n`);
  const RUBYOPT = `-r${folder}/rails.rb ${config.env["RUBYOPT"] ?? rubyEnvironment()["RUBYOPT"] ?? ""}`.trim();
  // Spring would hand the tests to a process that has the original loaded. Jobs take the place of `parallelize`.
  return { RAILS_ENV: "test", DISABLE_SPRING: "1", PARALLEL_WORKERS: "1", RUBYOPT };
}
