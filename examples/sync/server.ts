import { Room } from "./room.ts";

/** Serves one document to this machine. Port 0 picks a free one. */
export function serve(port = 0): { url: string; shutdown(): Promise<void> } {
  const room = new Room();
  const server = Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, (request) => {
    if (request.headers.get("upgrade")?.toLowerCase() !== "websocket") {
      return new Response("Connect with a WebSocket", { status: 426 });
    }
    const { socket, response } = Deno.upgradeWebSocket(request);
    room.accept(socket);
    return response;
  });
  const { addr } = server;
  return { url: `ws://${addr.hostname}:${addr.port}`, shutdown: () => server.shutdown() };
}
