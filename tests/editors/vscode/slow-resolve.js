// Runs the server, but holds back each `codeAction/resolve` until a later `textDocument/codeAction` is answered.
import { spawn } from "node:child_process";

/** Long enough for VS Code to take that answer in. */
const DELAY_MS = 1000;
const server = spawn(process.env.PRESTAR_BIN, process.argv.slice(2), { stdio: ["pipe", "inherit", "inherit"] });
server.on("exit", (status) => process.exit(status ?? 1));

const held = [];
function pass(message) {
  if (message.includes('"codeAction/resolve"')) return held.push(message);
  server.stdin.write(message);
  if (message.includes('"textDocument/codeAction"')) {
    for (const resolve of held.splice(0)) setTimeout(() => server.stdin.write(resolve), DELAY_MS);
  }
}

let unread = Buffer.alloc(0);
process.stdin.on("end", () => server.stdin.end());
process.stdin.on("data", (chunk) => {
  unread = Buffer.concat([unread, chunk]);
  for (;;) {
    const header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1"));
    const end = header ? header[0].length + Number(header[1]) : Infinity;
    if (end > unread.length) return;
    pass(unread.subarray(0, end));
    unread = unread.subarray(end);
  }
});
