import { Box, Text } from "ink";
import type { ReactNode } from "react";
import { visible } from "../visible.js";
import { clip } from "../words.js";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** No window is wider, and Ink takes long to cut a line of a megabyte. */
const WIDEST = 1000;

export function sizeOf({ columns, rows }: NodeJS.WriteStream): Size {
  return { columns: columns || 80, rows: rows || 24 };
}

/** A user's text for one row of the screen. */
export function cell(text: string): string {
  return visible(clip(text, WIDEST)).replaceAll("\t", "  ");
}

/** Each line takes one row, and is cut to the width of the window. */
export function Lines({ lines }: { readonly lines: readonly string[] }): ReactNode {
  return (
    <Box flexDirection="column">
      {lines.map((line, row) => (
        <Text key={row} wrap="truncate-end">
          {line || " "}
        </Text>
      ))}
    </Box>
  );
}
