import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTcpServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

/** Starts a server on loopback for the length of the test. `sockets` has those that are open. */
export async function listen(server) {
  const sockets = new Set();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  const { port } = server.address();
  return { host: "127.0.0.1", port, url: `http://127.0.0.1:${port}`, sockets };
}

export const serve = (handler) => listen(createServer(handler));

/** A port that was ours a moment ago, and on which nothing listens now. */
export async function closedPort() {
  const server = createTcpServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A new self-signed certificate, which is its own private CA. */
export function certificate(names = "IP:127.0.0.1,DNS:localhost") {
  const folder = temporaryFolder();
  const [keyFile, certFile] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test".split(" ");
  const rest = ["-addext", `subjectAltName=${names}`, "-keyout", keyFile, "-out", certFile];
  execFileSync("openssl", [...request, ...rest], { stdio: "ignore" });
  return { key: readFileSync(keyFile), cert: readFileSync(certFile), certFile };
}

/** The error that a promise is rejected with. */
export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, found ${JSON.stringify(value)}`)),
    (error) => error,
  );

/** Runs a module in a process of its own, and gives its output. It must end by itself, so nothing may hold it open. */
export async function runAlone(source, env = {}) {
  const args = ["--import", "tsx", "--input-type=module", "--eval", source];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env } });
  return stdout.trim();
}
