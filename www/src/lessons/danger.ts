// The lessons on what water does to a person and to a car.

import { t } from "../language/t.ts";
import { houses, type Lesson, ramp, wander } from "./lesson.ts";

const CHILD: [number, number] = [30, 20];
/** For each street: its slope, and its flow (m³/s). */
const SLOPES = [0.0002, 0.004, 0.03];
const FLOWS = [1.6, 1.6, 4.5];

export const shallow: Lesson = {
  question: t`Which knocks a child over: slow water above the knees, or fast water at the shins?`,
  guesses: [t`The deep, slow water`, t`The shallow, fast water`, t`Neither of them`],
  answer: 1,
  task: t`Run the flood in at least two streets. Find one where the child stands, and one where shallower water knocks the child over.`,
  explanation: t`The push of water grows with its depth, but with the square of its speed. On the steep street the water is shallower and far faster, so it pushes harder. You cannot judge a flood by its depth.`,
  discussion: t`Which streets near the school are steep? The limits come from tests in a laboratory, in good light, on firm ground and with no debris.`,
  knob: {
    label: t`The street`,
    options: [
      [0, t`Flat`],
      [1, t`Gentle`],
      [2, t`Steep`],
    ],
  },
  size: [64, 40, 0.5],
  level: (x, y, street) => 10 - SLOPES[street] * x + 0.8 * ramp(4, 5, Math.abs(y - 20)),
  cover: (_, y) => (Math.abs(y - 20) < 4.5 ? "road" : "grass"),
  scenario: (street) => ({
    duration: 240,
    building: houses([4, 19, 34, 49], [3, 29], 10),
    inflow: [
      {
        name: t`Floodwater`,
        line: [
          [0, 16],
          [0, 24],
        ],
        discharge: [
          [0, 0],
          [60, FLOWS[street]],
          [240, FLOWS[street]],
        ],
      },
    ],
    edges: { all: "wall", east: { name: t`Outflow`, slope: SLOPES[street] } },
    object: [{ name: t`Child`, subject: "child", at: CHILD, time: 200 }],
  }),
  speed: 30,
  choice: { topic: "danger", subject: "child" },
  columns: [
    ["depth", t`Depth`, "m"],
    ["speed", t`Speed`, "m/s"],
    ["swept", t`Knocked over`, "?"],
  ],
  async read(sim) {
    const [water, [child]] = [await sim.sample(CHILD), await sim.objects()];
    return { depth: water?.depth ?? 0, speed: water?.speed ?? 0, swept: Number(child.swept_s !== undefined) };
  },
  isMet: (trials) =>
    trials.some((fell) => fell.swept && trials.some((stood) => !stood.swept && stood.depth > fell.depth)),
};

const CAR: [number, number] = [40, 30];

export const driving: Lesson = {
  question: t`A stream runs over a dip in the road. How deep must it be to carry off a car?`,
  guesses: [t`Less than knee-deep`, t`Up to the windows`, t`Over the roof`],
  answer: 0,
  task: t`Raise the stream step by step. Find one flow in which the car holds, and one in which it goes.`,
  explanation: t`A car is a box of air, so water lifts it long before it reaches the windows. Once the tyres lose their grip, the current takes it. A driver cannot see how deep muddy water is, or whether the road is still there. Turn around.`,
  discussion: t`Why do drivers go on anyway? Choose SUV under Danger: how much more does it stand? The model's road is never washed away, and a real one may be.`,
  knob: {
    label: t`The stream`,
    options: [
      [1, t`Trickle`],
      [8, t`High`],
      [30, t`In flood`],
    ],
  },
  size: [80, 60, 1],
  level: (x, y) =>
    10 + 0.015 * y + 2.5 * ramp(4, 42, Math.abs(x - 40 - 3 * wander(y - 30, 30))) + 0.5 * ramp(14, 24, y),
  cover: (x, y) => (Math.abs(y - 30) < 4 ? "road" : Math.abs(x - 40) + 5 * wander(y, 20) > 28 ? "forest" : "grass"),
  scenario: (flow) => ({
    duration: 180,
    inflow: [
      {
        name: t`Stream`,
        line: [
          [28, 60],
          [52, 60],
        ],
        discharge: [
          [0, 0],
          [100, flow],
          [180, flow],
        ],
      },
    ],
    edges: { all: "wall", south: "open" },
    object: [{ name: t`Car`, subject: "car", at: CAR }],
    gauge: [{ name: t`Road`, at: CAR }],
  }),
  speed: 30,
  choice: { topic: "danger", subject: "car" },
  columns: [
    ["depth", t`Depth`, "m"],
    ["speed", t`Speed`, "m/s"],
    ["swept", t`Carried off`, "?"],
  ],
  async read(sim) {
    const [[{ swept_s }], rows] = [await sim.objects(), await sim.gauges()];
    // As it was when the car went, or else at the end.
    const row = rows.find(({ time_s }) => time_s >= (swept_s ?? Infinity)) ?? rows[rows.length - 1];
    return { depth: row.depth_m, speed: Math.hypot(row.u_m_s, row.v_m_s), swept: Number(swept_s !== undefined) };
  },
  isMet: (trials) => trials.some(({ swept }) => swept) && trials.some(({ swept }) => !swept),
};

const HOME: [number, number] = [745, 155];
/** When the dam fails (s). */
const FAILURE = 600;

export const warning: Lesson = {
  question: t`A dam fails above a village. When must a family set off, to walk to high ground in time?`,
  guesses: [t`When they see the water`, t`At the moment that the dam fails`, t`Before the dam fails`],
  answer: 2,
  task: t`Try different moments to set off. Find one that is too late, and one that gets them out.`,
  explanation: t`The wave reaches the village sooner than anyone can walk out of its way. A siren that sounds when the dam fails is too late here. That is why dams are watched, and people are moved at the first sign of trouble.`,
  discussion: t`What else takes time, before anyone starts to walk? The model's walkers set off at once, know the way, and meet no crowd.`,
  knob: {
    label: t`They set off`,
    options: [
      [120, t`2 min after`],
      [0, t`As it fails`],
      [-300, t`5 min before`],
    ],
  },
  size: [1000, 560, 8],
  level(x, y) {
    const gorge = 24 * ramp(40, 200, Math.abs(y - 170) + 15 * wander(x, 150)) * ramp(330, 250, x);
    const hills =
      14 * ramp(400, 560, y + 25 * wander(x, 260)) +
      25 * ramp(70, -20, y + 15 * wander(x, 200)) +
      22 * ramp(30, -20, x);
    return 40 - 0.012 * x + 0.002 * Math.abs(y - 150) + gorge + hills;
  },
  cover: (x, y) => (y + 25 * wander(x, 260) > 470 || (x + 20 * wander(y, 150) < 280 && y > 310) ? "forest" : "grass"),
  scenario: (delay) => ({
    duration: 1000,
    building: houses([660, 710, 760, 810], [110, 175], 22),
    dam: [
      {
        name: t`Dam`,
        line: [
          [240, 0],
          [240, 560],
        ],
        crest: 52,
      },
    ],
    initial: { water: [{ level: 50, at: [150, 170] }] },
    breach: [{ name: t`Breach`, at: [240, 170], time: FAILURE, width: 80, duration: 20 }],
    edges: { all: "wall", east: "open" },
    evacuation: {
      refuge: [{ name: t`High ground`, at: [745, 520] }],
      start: [{ name: t`Home`, at: HOME, time: FAILURE + delay }],
    },
  }),
  speed: 100,
  choice: { topic: "danger", subject: "adult" },
  columns: [
    ["arrival", t`Water comes after`, "s"],
    ["walk", t`The walk takes`, "s"],
    ["escaped", t`They get out`, "?"],
  ],
  async read(sim, delay) {
    const [water, dry, own] = [
      await sim.sample(HOME),
      await sim.route(HOME, { time: 0 }),
      await sim.route(HOME, { time: FAILURE + delay }),
    ];
    return {
      arrival: (water?.arrival_time ?? 0) - FAILURE,
      walk: dry.duration_s,
      escaped: Number(own.status !== "too_late"),
    };
  },
  isMet: (trials) => trials.some(({ escaped }) => escaped) && trials.some(({ escaped }) => !escaped),
};
