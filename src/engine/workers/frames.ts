import { dump, load } from "@hyrious/marshal";

// The agent speaks Marshal: it is part of Ruby's core, where JSON is a gem whose version the project may have locked.

const HEAD = 4;

export function marshal(value: unknown): Uint8Array {
  return dump(value, { hashStringKeysToSymbol: true });
}

export function unmarshal(bytes: Uint8Array): unknown {
  return load(new Uint8Array(bytes), { hashSymbolKeysToString: true });
}

export function frame(message: unknown): Buffer {
  const body = marshal(message);
  const head = Buffer.alloc(HEAD);
  head.writeUInt32BE(body.length);
  return Buffer.concat([head, body]);
}

/** The size of the frame that starts here, as far as the bytes at hand tell. */
export function frameSize(bytes: Buffer, start = 0): number {
  return bytes.length - start < HEAD ? HEAD : HEAD + bytes.readUInt32BE(start);
}

/** The messages in some bytes. A last one that was cut short is left out. */
export function unframe<Message>(data: Uint8Array): Message[] {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const messages: Message[] = [];
  for (let start = 0, end; (end = start + frameSize(bytes, start)) <= bytes.length; start = end) {
    messages.push(unmarshal(bytes.subarray(start + HEAD, end)) as Message);
  }
  return messages;
}

export function packNumbers(numbers: readonly number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(numbers).buffer);
}

export function unpackNumbers(bytes: Uint8Array): Uint32Array {
  return new Uint32Array(new Uint8Array(bytes).buffer);
}
