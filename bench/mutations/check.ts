// npm run bench -- validity [FILE…]
//
// Checks every mutation of the named files, or else of 300 files of Ruby's own library. It prints each fault, and
// exits with 1 if there is one. Run it after you change a mutator.
import { libraryFiles, subjectsIn } from "./library.js";
import { checkValidity } from "./validity.js";

/** Each mutation is compiled with its whole file, which takes time that grows with the square of the file's size. */
const LARGEST_BYTES = 12_000;

const named = process.argv.slice(2);
const paths = named.length > 0 ? named : libraryFiles(300, LARGEST_BYTES);
const { mutations, equivalent, dropped, faults } = await checkValidity(paths.flatMap(subjectsIn));
for (const line of [...dropped, ...faults]) console.log(line);
console.log(
  `${paths.length} files: ${mutations} mutations, ${equivalent} equivalent, ${faults.length} faulty; ${dropped.length} changes dropped`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
