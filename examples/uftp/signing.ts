// libsodium's crypto_sign: an Ed25519 signature, followed by the message. Keys are base64 text.
import * as crypto from "node:crypto";

const KEY_BYTES = 32;
const SIGNATURE_BYTES = 64;

/** A new pair of keys, as `crypto_sign_keypair` lays them out: the secret key is a seed and then the public key. */
export function generateKeys(): { publicKey: string; secretKey: string } {
  const { publicKey, privateKey } = crypto.generateKeyPairSync("ed25519", {
    publicKeyEncoding: { type: "spki", format: "der" },
    privateKeyEncoding: { type: "pkcs8", format: "der" },
  });
  const [seed, point] = [privateKey.subarray(-KEY_BYTES), publicKey.subarray(-KEY_BYTES)];
  return { publicKey: point.toString("base64"), secretKey: Buffer.concat([seed, point]).toString("base64") };
}

/** `crypto_sign`. */
export function sign(message: Uint8Array, secretKey: string): Uint8Array {
  const bytes = Buffer.from(secretKey, "base64");
  if (bytes.length !== 2 * KEY_BYTES) throw new TypeError(`Expected a secret key of 64 bytes, found ${bytes.length}`);
  const jwk = { ...jwkOf(bytes.subarray(KEY_BYTES)), d: bytes.toString("base64url", 0, KEY_BYTES) };
  return Buffer.concat([crypto.sign(null, message, crypto.createPrivateKey({ key: jwk, format: "jwk" })), message]);
}

/** `crypto_sign_open`: the message, or undefined if this key did not sign it. The key may be a `cs1.` string. */
export function open(signed: Uint8Array, publicKey: string): Uint8Array | undefined {
  const point = signingKeyOf(publicKey);
  if (signed.length < SIGNATURE_BYTES || hasSmallOrder(point) || hasSmallOrder(signed.subarray(0, KEY_BYTES))) {
    return undefined;
  }
  const message = signed.subarray(SIGNATURE_BYTES);
  const key = crypto.createPublicKey({ key: jwkOf(point), format: "jwk" });
  return crypto.verify(null, message, key, signed.subarray(0, SIGNATURE_BYTES)) ? message : undefined;
}

/** After `cs1.` come the signing key and an encryption key, which some participants leave out. */
function signingKeyOf(publicKey: string): Buffer {
  const bytes = Buffer.from(publicKey.replace(/^cs1\./, ""), "base64");
  if (bytes.length === KEY_BYTES || (publicKey.startsWith("cs1.") && bytes.length === 2 * KEY_BYTES)) {
    return bytes.subarray(0, KEY_BYTES);
  }
  throw new TypeError(`Expected a public key of 32 bytes, or "cs1." and 64 bytes, found ${bytes.length} bytes`);
}

function jwkOf(point: Buffer): crypto.JsonWebKey {
  return { kty: "OKP", crv: "Ed25519", x: point.toString("base64url") };
}

/**
 * libsodium refuses the eight points of small order, with which anyone can make a signature; node:crypto does not.
 * Their y is 0, 1 or -1, or a root of d·y⁴ + 2y² - 1, where d is -121665/121666.
 */
function hasSmallOrder(point: Uint8Array): boolean {
  const y = BigInt.asUintN(255, BigInt(`0x${Buffer.from(point).reverse().toString("hex")}`));
  return (y * (y ** 2n - 1n) * (121666n * (2n * y ** 2n - 1n) - 121665n * y ** 4n)) % (2n ** 255n - 19n) === 0n;
}
