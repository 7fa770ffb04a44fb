import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { frameOf, place, sideOf, VIEW } from "./geometry";

// The rest of the first script needs a page.
vi.mock("../core", () => import("../../block-state"));

function measured(value, limits = {}, factor = 1) {
  const session = {
    product: { variables: [{ id: "size", key: "size", min: null, max: null, ...limits }] },
    availability: { hidden: [], disabled: [] },
    chosen: { variables: { size: value } },
    resolved: { variables: {} },
  };
  return sideOf(session, "size", null, factor);
}

const fixed = (length) => sideOf({}, null, length, 1);

test.each([
  ["100", {}, 1, 100, 100],
  ["100", { max: "300" }, 1, 100, 150],
  ["100", { max: "100000" }, 1, 100, 200],
  ["400", { max: "300" }, 1, 400, 400],
  ["2", { max: "4" }, 100, 200, 250],
  ["", { min: "60" }, 1, 60, 60],
  ["-5", { min: "-10" }, 1, 1, 1],
  ["1e999", {}, 1, 1, 1],
])(
  "%j within %j, times %i, is %i long and has room for %i",
  (value, limits, factor, length, reserved) => {
    expect(measured(value, limits, factor)).toMatchObject({ value, length, reserved });
  },
);

test.each([
  ["with no size fills the view", fixed(null), fixed(null), [0, 0, 640, 480, 1]],
  ["with a fixed shape is centred", fixed("100"), fixed("200"), [200, 0, 240, 480, 2.4]],
  [
    "that is wide leaves room for its dimensions",
    measured("920"),
    measured("200"),
    [90, 178, 460, 100, 0.5],
  ],
  [
    "that is tall leaves room to grow",
    measured("93"),
    measured("93", { max: "465" }),
    [227, 135, 186, 186, 2],
  ],
  ["with only a width has the view's shape", measured("230"), fixed(null), [90, 55.5, 460, 345, 2]],
])("a product %s", (_, across, down, [x, y, width, height, scale]) => {
  expect(frameOf(across, down)).toEqual({ x, y, width, height, scale });
});

test("a product of any size is drawn to scale, inside the view", async () => {
  const size = fc.integer({ min: 1, max: 1e6 });
  await fc.assert(
    fc.property(size, size, size, (across, down, max) => {
      const { x, y, width, height } = frameOf(measured(`${across}`, { max }), measured(`${down}`));
      expect(width / height / (across / down)).toBeCloseTo(1, 9);
      expect(Math.min(x, y, VIEW.width - x - width, VIEW.height - y - height)).toBeGreaterThan(0);
    }),
  );
});

test.each([
  [{}, [10, 20, 200, 100]],
  [{ left: "5", right: "10", bottom: "-5" }, [20, 20, 170, 110]],
  [{ width: "20", height: "10" }, [90, 60, 40, 20]],
  [{ width: "20", left: "0", height: "10", bottom: "0" }, [10, 100, 40, 20]],
  [{ width: "20", right: "5" }, [160, 20, 40, 100]],
  [{ left: "60", right: "60" }, [130, 20, 0, 100]],
])("the layer %j is placed at %j", (layer, [x, y, width, height]) => {
  const frame = { x: 10, y: 20, width: 200, height: 100, scale: 2 };
  expect(place(layer, frame)).toEqual({ x, y, width, height });
});
