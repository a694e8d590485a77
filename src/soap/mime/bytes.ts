/** So many random bytes, in hexadecimal. Unlike `crypto.randomUUID`, this works on a page that has no TLS. */
export function randomHex(length: number): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(length)), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}
