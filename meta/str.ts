import { example } from "./support/example.js";

export default [
  example('"text"', { "string/empty": '""' }),
  example('""', { "string/fill": '"changeling"' }),
  example('"x#{a}y"', {
    "string/empty": '""',
    "string/drop-text": ['"#{a}y"', '"x#{a}"'],
    "string/drop-interpolation": '"xy"',
  }),
  example("<<~TEXT\n  x#{a}\nTEXT", {
    "string/empty": '""',
    "string/drop-text": ['"#{a}\\n"', '"x#{a}"'],
    "string/drop-interpolation": '"x\\n"',
  }),
  // Interpolation calls `to_s` anyway.
  example('"#{a.to_s}"', { "string/empty": '""', "strict/conversion": '"#{a.to_str}"' }),
  // No part of a shell command is dropped, because the rest would be a different command.
  example("`ls #{a}`", { "string/empty": '""' }),
];
