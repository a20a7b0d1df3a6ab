// Each is made when it is first needed, and kept: making one takes longer than a small call.
let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

export function toUtf8(text: string): Uint8Array {
  return (encoder ??= new TextEncoder()).encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  decoder ??= new TextDecoder("utf-8", { fatal: true });
  // Browsers refuse to decode text from shared memory.
  return decoder.decode(bytes.buffer instanceof ArrayBuffer ? bytes : bytes.slice());
}
