// npm run bench -- mutations
//
// Times the making of mutations, compile checks included, for 30 and 300 files of Ruby's own library, and shows how
// much the heap grows.
import { generate } from "../../src/mutations/generate.js";
import { libraryFiles, OPTIONS, subjectsIn } from "./library.js";

function liveMegabytes(): number {
  globalThis.gc!();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

for (const files of [30, 300]) {
  const subjects = libraryFiles(files).flatMap(subjectsIn);
  const [heap, start, cpu] = [liveMegabytes(), performance.now(), process.cpuUsage()];
  let [count, growth] = [0, 0];
  for await (const { subject, mutations } of generate(subjects, { ...OPTIONS, operators: "light" })) {
    count += mutations.length;
    if (subject === subjects[subjects.length >> 1] || subject === subjects.at(-1))
      growth = Math.max(growth, liveMegabytes() - heap);
  }
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpu);
  console.log(
    `${files} files: ${count} mutations in ${seconds.toFixed(1)} s, ${Math.round(count / seconds)} a second; ` +
      `${((user + system) / 1e6).toFixed(1)} s of CPU in Node; the heap grew by ${growth.toFixed(0)} MB`,
  );
}
