// The lessons on what people do to a flood.

import type { Scenario } from "floodstep";
import { t } from "../language/t.ts";
import { houses, type Lesson, peakAt, ramp, wander } from "./lesson.ts";

export const paving: Lesson = {
  question: t`A grassy hillside is paved over. What happens to the flood at its foot, in the same storm?`,
  guesses: [
    t`Nothing: the same rain falls`,
    t`It is higher, and comes sooner`,
    t`It is lower, since the water drains away`,
  ],
  answer: 1,
  task: t`Run the storm on the grass, and again with all of it paved. Compare the two peaks.`,
  explanation: t`Grass lets rain soak in, and slows what runs off. Paving does neither, so more water reaches the foot of the hill, and all at once. Every new car park adds to the flood of someone downhill.`,
  discussion: t`How much of the school's ground is paved? What could hold the rain back? Here grass takes in 30 mm an hour, which is our assumption: real soils differ widely.`,
  knob: {
    label: t`Paved`,
    options: [
      [0, t`None`],
      [0.5, t`Half`],
      [1, t`All`],
    ],
  },
  size: [240, 160, 4],
  level: (x, y) => 20 - 0.012 * x + 0.03 * Math.max(0, Math.abs(y - 80 - 10 * wander(x, 120)) - 4),
  cover: (x, _, share) => (x > 240 * (1 - share) ? "road" : "grass"),
  scenario: () => ({
    duration: 2400,
    land_use: {
      class: [{ name: "grass", manning: 0.15, losses: { rate: 30 } }],
    },
    rain: {
      intensity: [
        [0, 80],
        [900, 80],
        [900, 0],
      ],
    },
    edges: { all: "wall", east: "open" },
    section: [
      {
        name: t`Foot of the hill`,
        line: [
          [228, 0],
          [228, 160],
        ],
      },
    ],
  }),
  speed: 300,
  choice: { topic: "depth" },
  columns: [
    ["peak", t`Peak flow`, "m³/s"],
    ["time", t`Half the peak by`, "s"],
    ["volume", t`Runs off`, "m³"],
  ],
  async read(sim, share) {
    const rows = await sim.sections();
    const peak = Math.max(...rows.map((row) => row.discharge_m3_s));
    const time = rows.find((row) => row.discharge_m3_s >= peak / 2)?.time_s ?? 0;
    return { share, peak, time, volume: rows[rows.length - 1].volume_m3 };
  },
  isMet: (trials) =>
    trials.some((paved) => paved.share === 1 && trials.some((grass) => grass.share === 0 && paved.peak > grass.peak)),
};

/** Less water (m) than this at a village counts as none, and less of a rise as no rise. */
const SLIGHT = 0.05;

const offRiver = (x: number, y: number) => Math.abs(y - 150 - 9 * wander(x, 170));
const upBank = (x: number, y: number) => Math.abs(y - 150) - 102 + 8 * wander(x + y, 130);

export const levee: Lesson = {
  question: t`A river floods two villages. A levee is built to keep the north one dry. What happens to the south one?`,
  guesses: [t`Its flood is shallower`, t`Its flood is the same`, t`Its flood is deeper`],
  answer: 2,
  task: t`Let the flood run once as it is. Then draw a levee that keeps the north village dry. Both its ends must reach high ground.`,
  explanation: t`A levee takes no water away. It takes away the room that the river had, so the same flow runs deeper everywhere else. Protecting one place can flood another, which is why a river is planned as a whole.`,
  discussion: t`Who should decide, and who should pay? Does a levee close to the houses harm the other village less than one on the river's bank?`,
  tools: ["levee"],
  solution: {
    levee: [
      {
        name: t`Levee`,
        line: [
          [90, 295],
          [130, 168],
          [350, 168],
          [390, 295],
        ],
        height: 2,
      },
    ],
  },
  size: [480, 300, 5],
  level: (x, y) => 10 - 0.001 * x - 1.5 * ramp(14, 6, offRiver(x, y)) + 5 * ramp(0, 45, upBank(x, y)),
  cover: (x, y) => (offRiver(x, y) < 10 ? "river" : upBank(x, y) > 18 ? "forest" : "grass"),
  scenario: () => ({
    duration: 1200,
    building: houses([190, 230, 270], [65, 220], 16),
    inflow: [
      {
        name: t`River`,
        line: [
          [0, 50],
          [0, 250],
        ],
        discharge: [
          [0, 30],
          [200, 130],
          [1200, 130],
        ],
      },
    ],
    edges: { all: "wall", east: { name: t`Outflow`, slope: 0.001 } },
    gauge: [
      { name: t`North village`, at: [218, 205] },
      { name: t`South village`, at: [218, 95] },
    ],
  }),
  speed: 200,
  choice: { topic: "depth" },
  columns: [
    ["north", t`North village`, "m"],
    ["south", t`South village`, "m"],
  ],
  read: async (sim) => ({ north: await peakAt(sim, t`North village`), south: await peakAt(sim, t`South village`) }),
  isMet: (trials) =>
    trials.some(
      (kept) => kept.north < SLIGHT && trials.some((open) => open.north > SLIGHT && kept.south > open.south + SLIGHT),
    ),
};

const BUDGET = 20_000;
/** Coins for a square metre of a levee's side, and for a cubic metre of earth. */
const [WALL_PRICE, EARTH_PRICE] = [100, 10];

function costOf({ levee = [], earthwork = [] }: Scenario): number {
  const walls = levee.map(
    ({ line = [], height = 0 }) =>
      height * line.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - line[i][0], y - line[i][1]), 0),
  );
  const earth = earthwork.map(({ polygon, raise = 0 }) => {
    const twice = polygon.reduce(
      (sum, [x, y], i) => sum + x * polygon[(i + 1) % polygon.length][1] - y * polygon[(i + 1) % polygon.length][0],
      0,
    );
    return Math.abs((raise * twice) / 2);
  });
  const total = (parts: number[]) => parts.reduce((sum, part) => sum + part, 0);
  return Math.round(WALL_PRICE * total(walls) + EARTH_PRICE * total(earth));
}

/** From 0 in the town to 1 on the hills around it. */
const hills = (x: number, y: number) =>
  Math.max(
    ramp(220, 280, y + 12 * wander(x, 120)),
    ramp(150, 200, Math.abs(x - 200) + 8 * wander(y, 90)) * ramp(60, 100, y),
  );

export const budget: Lesson = {
  question: t`A town floods, and there is not enough money to wall it in. Where does a levee do most for its cost?`,
  guesses: [
    t`Around the biggest houses`,
    t`In the low places where the water gets in`,
    t`All along the river, but low`,
  ],
  answer: 1,
  task: t`Watch where the water gets in. Then keep every house dry within the budget. A levee costs more the longer and the higher it is, and earth costs by its volume.`,
  explanation: t`Water finds the lowest way in, so a defence is only as good as its lowest point. Closing those gaps buys the most. But a larger flood than this one would still come over the top, and the town needs a plan for that day.`,
  discussion: t`Who has the cheapest defence? What would a larger flood do to it? The prices are invented.`,
  tools: ["levee", "raise", "dig"],
  solution: {
    levee: [130, 290].map((x, index) => ({
      name: `${t`Levee`} ${index + 1}`,
      line: [
        [x - 26, 90],
        [x + 26, 90],
      ],
      height: 1.6,
    })),
  },
  budget: { most: BUDGET, costOf },
  size: [400, 280, 4],
  level(x, y) {
    const gap = Math.max(...[130, 290].map((middle) => ramp(24, 8, Math.abs(x - middle))));
    const bank = 2.2 * ramp(32, 8, Math.abs(y - 90)) * (1 - 0.85 * gap);
    return (
      10 - 0.001 * x - 1.6 * ramp(20, 10, Math.abs(y - 36)) + 4 * ramp(14, -6, y) + Math.max(bank, 5 * hills(x, y))
    );
  },
  cover: (x, y) =>
    Math.abs(y - 36) < 14 ? "river" : hills(x, y) > 0.4 ? "forest" : Math.abs(y - 168) < 5 ? "road" : "grass",
  scenario: () => ({
    duration: 900,
    building: houses([90, 130, 170, 210, 250, 290], [142, 180], 18),
    inflow: [
      {
        name: t`River`,
        line: [
          [0, 12],
          [0, 64],
        ],
        discharge: [
          [0, 60],
          [150, 170],
          [900, 170],
        ],
      },
    ],
    edges: { all: "wall", east: { name: t`Outflow`, slope: 0.001 } },
  }),
  speed: 150,
  choice: { topic: "depth" },
  columns: [
    ["cost", t`Cost`, ""],
    ["flooded", t`Houses flooded`, ""],
  ],
  read: async (sim) => ({
    cost: costOf(sim.scenario),
    flooded: (await sim.buildings()).filter((row) => row.class).length,
  }),
  isMet: (trials) => trials.some(({ cost, flooded }) => flooded === 0 && cost <= BUDGET),
};
