import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatDiagnostics } from "../../../src/ruby/diagnostics.js";
import { codecOf } from "../../../src/ruby/encoding.js";
import { parse, parseFile } from "../../../src/ruby/parse.js";
import { sourceOf } from "../../../src/ruby/source.js";
import { sameTree } from "../../../src/ruby/tree.js";
import { project } from "../../support/command.js";

const bytes = (text) => Buffer.from(text, "latin1");
const read = (content) => parse(sourceOf(content, "a.rb"));

describe("a file as people save it", () => {
  const clean = 'def größe\n  # naïve\n  ["é", "b\nc", <<~A]\n    ü\n  A\nend\n';

  it.each([
    ["a BOM", `\ufeff${clean}`],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["no final newline", clean.trimEnd()],
    ["__END__", `${clean}__END__\n) not Ruby\n`],
    ["Latin-1", bytes(`# encoding: iso-8859-1\n${clean}`)],
    ["an Emacs comment after a shebang", bytes(`#!/bin/ruby\r\n# -*- coding: Windows-1252 -*-\r\n${clean}`)],
  ])("has the same tree with %s", (_, content) => {
    const file = read(content);
    expect(file.diagnostics).toEqual([]);
    expect(sameTree(file.root, read(clean).root)).toBe(true);
    expect(file.comments.at(-1).text).toBe("# naïve");
    expect(file.root.loc.name).toMatchObject({ column: 4, lastColumn: 9 });
    expect(file.source.text(file.root.loc.name)).toBe("größe");
  });

  it("counts offsets in bytes and columns in characters", () => {
    expect(read('\ufeff"é😀"; b').root.statements[1].loc.expression).toMatchObject({ start: 13, line: 1, column: 6 });
  });

  it("reads Shift JIS, where a character may end in the byte of a backslash", () => {
    const { root, source } = read(bytes('# coding: sjis\n"\x95\x5c\n\x83\x5c"'));
    expect(source.encoding).toBe("WINDOWS-31J");
    expect(root.parts.map(({ value }) => value)).toEqual(["表\n", "ソ"]);
    expect(source.encode("表")).toEqual(bytes("\x95\x5c"));
  });

  it.each([
    ['"é\\xff"', "é\udcff"],
    ['"\\uFEFFa"', "\ufeffa"],
    [bytes('# encoding: binary\n"\xc3\xa9"'), "\udcc3\udca9"],
    ['# encoding: us-ascii\n"\\xe9"', "\udce9"],
    ['# encoding: iso-8859-1\n"\\u20ac"', "€"],
  ])("keeps every byte of a string: %s", (content, value) => {
    expect(read(content).root.value).toBe(value);
  });

  it("takes invalid bytes in a comment", () => {
    const file = read(bytes("# caf\xe9\n1"));
    expect([file.diagnostics, file.comments[0].text]).toEqual([[], "# caf\udce9"]);
  });

  it.each(["UTF-8", "US-ASCII", "Windows-1252", "Windows-31J", "EUC-JP", "GB18030", "Emacs-Mule"])(
    "turns any bytes into text and back in %s",
    (encoding) => {
      const { decode, encode } = codecOf(encoding);
      const property = fc.property(fc.uint8Array(), (sample) => encode(decode(sample)).equals(sample));
      fc.assert(property, { seed: 1, numRuns: 300 });
    },
  );

  it("refuses to write a character that the encoding lacks", () => {
    expect(() => sourceOf("# encoding: iso-8859-1\n").encode("€")).toThrow("cannot be written in ISO-8859-1");
  });

  it.each([
    ["UTF-16LE", Buffer.from("\ufeffa = 1", "utf16le")],
    ["UTF-16LE", Buffer.from("a = 1", "utf16le")],
    ["UTF-16BE", Buffer.from("\ufeffa = 1", "utf16le").swap16()],
    ["UTF-16BE", Buffer.from("a = 1", "utf16le").swap16()],
    ["UTF-32LE", bytes("\xff\xfe\0\0a\0\0\0")],
    ["UTF-32BE", bytes("\0\0\0a")],
  ])("names %s", (name, content) => {
    expect(formatDiagnostics(read(content))).toBe(
      `a.rb:1:1: error: the file is in ${name}, which Ruby cannot read; save it as UTF-8`,
    );
  });

  it("names an unknown encoding's comment", () => {
    expect(formatDiagnostics(read("# encoding: klingon\n1"))).toMatch(/^a.rb:1:13: error: unknown or invalid encoding/);
  });

  it("says why a file cannot be read", () => {
    const root = project({ "mes données/a b.rb": "1" });
    expect(parseFile(root, "mes données/a b.rb").root.type).toBe("int");
    expect(() => parseFile(root, "b.rb")).toThrow("Cannot read b.rb: there is no such file");
    expect(() => parseFile(root, "mes données")).toThrow("it is a folder");
  });
});
