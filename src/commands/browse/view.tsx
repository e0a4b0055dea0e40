import { Box, useInput, type Key } from "ink";
import type { ReactNode } from "react";
import type { Browser } from "./browser.js";
import { frameOf, type Frame } from "./frame.js";
import { press } from "./keys.js";
import { terminalPalette } from "../../report/palette.js";
import { CLEAR, Lines, mount } from "../../report/terminal/screen.js";

const OWN_SCREEN = `\x1b[?1049h${CLEAR}`;
const SHELL_SCREEN = "\x1b[?1049l";

const NAMED: readonly (readonly [keyof Key, string])[] = [
  ["upArrow", "up"],
  ["downArrow", "down"],
  ["leftArrow", "left"],
  ["rightArrow", "right"],
  ["pageUp", "pageUp"],
  ["pageDown", "pageDown"],
  ["home", "home"],
  ["end", "end"],
  ["return", "enter"],
  ["escape", "escape"],
  ["backspace", "backspace"],
  ["delete", "backspace"],
];
const CONTROLS: Record<string, string> = {
  "\r": "enter",
  "\n": "enter",
  "\x7f": "backspace",
  "\b": "backspace",
  "\x03": "ctrl-c",
};

/** Splits an input into keys. Text that is typed quickly or pasted arrives as one input. */
function keysOf(input: string, key: Key): string[] {
  const [, name] = NAMED.find(([flag]) => key[flag]) ?? [];
  if (name) return [name];
  if (key.ctrl) return [`ctrl-${input}`];
  return [...(key.meta ? ["escape"] : []), ...[...input].map((character) => CONTROLS[character] ?? character)];
}

function View({ frame, onKey }: { readonly frame: Frame; readonly onKey: (key: string) => void }): ReactNode {
  useInput((input, key) => keysOf(input, key).forEach(onKey));
  return (
    <Box flexDirection="column">
      <Lines lines={frame.head} />
      <Box columnGap={1}>
        {frame.panes.map(({ lines, width }, index) => (
          <Lines key={index} lines={lines} width={width} />
        ))}
      </Box>
      <Lines lines={frame.foot} />
    </Box>
  );
}

/** Takes over the terminal until the function that it returns is called. */
export function showBrowser(browser: Browser): () => void {
  const paint = terminalPalette();
  const onKey = (key: string): void => press(browser, key);
  const leave = (): void => void process.stdout.write(SHELL_SCREEN);
  process.stdout.write(OWN_SCREEN);
  process.once("exit", leave);
  const screen = mount(process.stdout, (size) => <View frame={frameOf(browser, size, paint)} onKey={onKey} />);
  browser.onChange = () => queueMicrotask(() => browser.onChange && screen.redraw());
  return () => {
    browser.onChange = null;
    screen.close();
    process.off("exit", leave);
    leave();
  };
}
