import sodium from "libsodium-wrappers";
import { expect, test } from "vitest";
import { generateKeys, open, sign } from "./signing.js";

await sodium.ready;

const base64 = (...parts: Uint8Array[]) => Buffer.concat(parts).toString("base64");
const keysOf = (seed: number) => sodium.crypto_sign_seed_keypair(new Uint8Array(32).fill(seed));
const hello = Buffer.from("hello");

test.each([0, 1, 63, 64, 5000])("a message of %i bytes is signed and opened as libsodium does it", (length) => {
  const { publicKey, privateKey } = keysOf(length);
  const message = sodium.randombytes_buf_deterministic(length, new Uint8Array(32));
  const signed = sodium.crypto_sign(message, privateKey);
  expect(base64(sign(message, base64(privateKey)))).toBe(base64(signed));
  expect(open(signed, base64(publicKey))).toEqual(message);
});

test("generated keys are those that libsodium derives from the same seed", () => {
  const { publicKey, secretKey } = generateKeys();
  const expected = sodium.crypto_sign_seed_keypair(Buffer.from(secretKey, "base64").subarray(0, 32));
  expect([publicKey, secretKey]).toEqual([base64(expected.publicKey), base64(expected.privateKey)]);
});

test("a changed byte, a cut or another key opens nothing", () => {
  const { publicKey, privateKey } = keysOf(1);
  const signed = sodium.crypto_sign(hello, privateKey);
  for (let at = 0; at < signed.length; at++) {
    expect(open(signed.with(at, signed[at] ^ 1), base64(publicKey))).toBeUndefined();
    expect(open(signed.subarray(0, at), base64(publicKey))).toBeUndefined();
  }
  expect(open(signed, base64(keysOf(2).publicKey))).toBeUndefined();
});

test("a key of small order opens nothing, as in libsodium", () => {
  const neutral = new Uint8Array(32).with(0, 1);
  const signed = Buffer.concat([neutral, new Uint8Array(32), hello]);
  expect(() => sodium.crypto_sign_open(signed, neutral)).toThrow();
  expect(open(signed, base64(neutral))).toBeUndefined();
});

test("a cs1 string opens with its first half", () => {
  const { publicKey, privateKey } = keysOf(1);
  const published = `cs1.${base64(publicKey, keysOf(2).publicKey)}`;
  expect(open(sodium.crypto_sign(hello, privateKey), published)).toEqual(new Uint8Array(hello));
});

test("a key of the wrong length is an error", () => {
  const { publicKey, secretKey } = generateKeys();
  expect(() => sign(hello, publicKey)).toThrow("Expected a secret key of 64 bytes, found 32");
  expect(() => open(hello, secretKey)).toThrow("found 64 bytes");
});
