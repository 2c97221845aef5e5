// A canvas. Keep the camera and the shapes in a store, compute a draw list of plain data in a
// derived value, and paint it in `observe(perFrame(…))`. However many events come in a frame, the
// list is computed once and painted once.
import { defineStore, observe, perFrame } from "gargoyle-flags";

type Point = { x: number; y: number };
const SIZE = 10;

export const sceneStore = defineStore("scene", (session) => {
  const { derive, trigger, watch } = session.init("shapes", "camera");
  const shapes: Point[] = [];
  const camera = { x: 0, y: 0, width: 300, height: 150 };
  const isVisible = ({ x, y }: Point) =>
    x > -SIZE && y > -SIZE && x < camera.width && y < camera.height;

  return {
    drawList: derive(function listVisible() {
      watch("shapes");
      watch("camera");
      return shapes.map(({ x, y }) => ({ x: x - camera.x, y: y - camera.y })).filter(isVisible);
    }),
    add(x: number, y: number) {
      shapes.push({ x: x + camera.x, y: y + camera.y });
      trigger("shapes");
    },
    pan(right: number, down: number) {
      camera.x -= right;
      camera.y -= down;
      trigger("camera");
    },
  };
});

export function mountCanvas(canvas: HTMLCanvasElement) {
  const { add, drawList, pan } = sceneStore();
  const context = canvas.getContext("2d")!;
  canvas.ondblclick = (event) => add(event.offsetX, event.offsetY);
  canvas.onpointermove = (event) => {
    if (event.buttons === 1) pan(event.movementX, event.movementY);
  };

  function paint() {
    context.clearRect(0, 0, canvas.width, canvas.height);
    for (const { x, y } of drawList()) context.fillRect(x, y, SIZE, SIZE);
  }
  return observe(perFrame(paint));
}
