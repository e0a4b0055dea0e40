import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { libraryFiles, subjectsIn } from "../../../bench/mutations/library.js";
import { checkValidity } from "../../../bench/mutations/validity.js";

// `npm run bench -- validity` does the same for 300 files of the library.
it.each([
  ["test/projects/sources", globSync("test/projects/sources/lib/**/*.rb"), 300],
  ["some files of Ruby's library", libraryFiles(12, 4000), 100],
])("every mutation of %s compiles, and parses back to its tree", async (_name, paths, least) => {
  const { mutations, faults } = await checkValidity(paths.flatMap(subjectsIn));
  expect(faults).toEqual([]);
  expect(mutations).toBeGreaterThan(least);
});

it("loses and garbles no change in code with awkward token boundaries", async () => {
  const { mutations, faults, dropped } = await checkValidity(subjectsIn("test/e2e/mutations/awkward.txt"));
  expect([...faults, ...dropped]).toEqual([]);
  expect(mutations).toBeGreaterThan(100);
});
