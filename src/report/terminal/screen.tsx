import { Box, render, Text, type Instance } from "ink";
import { Writable } from "node:stream";
import type { ReactNode } from "react";
import type { Size } from "./cells.js";

export const CLEAR = "\x1b[2J\x1b[H";

export interface Screen {
  redraw(): void;
  /** Erases the view. */
  close(): void;
}

/** Draws a view with Ink, and again when the window is resized. The view must have fewer rows than the window. */
export function mount(terminal: NodeJS.WriteStream, view: (size: Size) => ReactNode): Screen {
  const measure = (): Size => ({ columns: terminal.columns || 80, rows: terminal.rows || 24 });
  let size = measure();
  // If Ink knew the window's height or saw it resize, it would erase the user's scrollback. So we hide both.
  const surface = new Writable({ write: (chunk: Buffer, _, done) => (terminal.write(chunk), done()) });
  Object.defineProperties(surface, {
    isTTY: { value: true },
    rows: { value: Infinity },
    columns: { get: () => size.columns },
  });
  const start = (): Instance =>
    render(view(size), { stdout: surface as NodeJS.WriteStream, patchConsole: false, exitOnCtrlC: false, maxFps: 60 });
  let ink = start();

  const onResize = (): void => {
    const [old, now] = [size, measure()];
    // When the window shrinks, the terminal rewraps or scrolls the last frame, and Ink cannot tell which rows to erase.
    const shrinks = now.columns < old.columns || now.rows < old.rows;
    if (shrinks) ink.unmount();
    size = now;
    if (!shrinks) return ink.rerender(view(size));
    terminal.write(CLEAR);
    ink = start();
  };
  terminal.on("resize", onResize);
  return {
    redraw: () => ink.rerender(view(size)),
    close() {
      terminal.off("resize", onResize);
      ink.rerender(null);
      ink.unmount();
      // Ink ends even an empty view with a line break.
      terminal.write("\x1b[A");
    },
  };
}

/** Each line takes one row, and is cut to the width that there is. */
export function Lines({ lines, width }: { readonly lines: readonly string[]; readonly width?: number }): ReactNode {
  return (
    <Box flexDirection="column" flexShrink={0} width={width}>
      {lines.map((line, row) => (
        <Text key={row} wrap="truncate-end">
          {line || " "}
        </Text>
      ))}
    </Box>
  );
}
