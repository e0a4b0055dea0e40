import { expect, it } from "vitest";
import { TimeLeft } from "../../../src/report/time-left.js";

it("counts the mutations that wait for a boot at the cost of a boot", () => {
  const left = new TimeLeft();
  const waiting = Array.from({ length: 10 }, () => ({ seconds: 3 }));
  for (let judged = 0; judged < 90; judged++) left.judged({ seconds: 0.1 });
  expect(left.seconds(10, 4.5)).toBeCloseTo(0.5); // Two jobs have worked for 4.5 s each.
  for (const mutation of waiting) left.postpone(mutation, 1);
  expect(left.seconds(10, 4.5)).toBeCloseTo(5);
  left.judged(waiting[0]);
  expect(left.seconds(9, 6)).toBeCloseTo(4.93); // One dear boot hardly moves the estimate.
  for (const mutation of waiting.slice(1, 9)) left.judged(mutation);
  expect(left.seconds(1, 18)).toBeCloseTo(0.81);
});
