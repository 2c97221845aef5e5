// A bridge's channel for socket.io, on either side.
import type { CustomChannel } from "gargoyle-flags/bridge";
import type { Socket } from "socket.io-client";

export const socketChannel = (socket: Socket): CustomChannel => ({
  send(text) {
    // socket.io would buffer every message. The bridge holds each flag once.
    if (!socket.connected) throw new Error("socket.io is not connected");
    socket.emit("flags", text);
  },
  subscribe(onText, onOpen) {
    socket.on("flags", onText).on("connect", onOpen);
    return () => void socket.off("flags", onText).off("connect", onOpen);
  },
});
