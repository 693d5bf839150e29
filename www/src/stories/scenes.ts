// A short story for each example. tests/long/stories.test.js checks what they say against the floods.

import { t } from "../language/t.ts";
import type { Choice } from "../views/views.ts";

export interface Scene {
  /** s */
  time: number;
  choice: Partial<Choice>;
  text: string;
}

const HOUR = 3600;
const depth = { topic: "depth" } as const;
const layer = (layer: string) => ({ topic: "more", layer }) as const;
const dangerTo = (subject: string) => ({ topic: "danger", subject }) as const;

export const STORIES: Record<string, Scene[]> = {
  village: [
    {
      time: 30,
      choice: depth,
      text: t`It is not raining here. A storm has broken over the hills, and its water is coming down the stream.`,
    },
    {
      time: 270,
      choice: depth,
      text: t`The bridge is blocked, so the flood takes the street. It crosses the village in about two minutes.`,
    },
    {
      time: 600,
      choice: dangerTo("child"),
      text: t`In the main street it is only knee-deep, but as fast as a runner. Wherever the water is red, it would sweep a child away.`,
    },
    {
      time: 1000,
      choice: dangerTo("car"),
      text: t`A car is no refuge: the street would carry one off too. The way out is uphill, at right angles to the water.`,
    },
    {
      time: 1400,
      choice: dangerTo("adult"),
      text: t`The flood is falling, and is now shin-deep. It would still knock an adult over. Tap any spot to see what it has been through.`,
    },
  ],
  dam: [
    {
      time: 10,
      choice: depth,
      text: t`An earth dam holds a lake above a town. At this moment, it begins to give way.`,
    },
    {
      time: 180,
      choice: dangerTo("adult"),
      text: t`The wave reaches the middle of the town in under three minutes. Nobody could outrun it along the valley.`,
    },
    {
      time: 480,
      choice: depth,
      text: t`The water in the town is over an adult's head. Only upper floors and the sides of the valley are above it.`,
    },
    {
      time: 1100,
      choice: layer("arrival_time"),
      text: t`This map shows how soon the water came to each place. It is why people below a dam must leave before it fails.`,
    },
  ],
  city: [
    {
      time: 60,
      choice: depth,
      text: t`A cloudburst falls on roofs and streets. In this flood the drains are already full, so none of it can get away.`,
    },
    {
      time: 600,
      choice: dangerTo("child"),
      text: t`A stream was buried here long ago, but its valley is still there. The boulevard becomes a river that would knock a child over.`,
    },
    {
      time: 1300,
      choice: dangerTo("car"),
      text: t`The water gathers at the lowest place: the railway underpass. It is now deeper than a car is high.`,
    },
    {
      time: 2100,
      choice: depth,
      text: t`The rain is ending and the streets drain, but the underpass stays full. It looks like a puddle. Never drive in.`,
    },
  ],
  overtop: [
    {
      time: 300,
      choice: depth,
      text: t`A storm is filling the lake faster than it can empty. Water begins to trickle over a low place in the dam.`,
    },
    {
      time: 900,
      choice: layer("sediment"),
      text: t`The water runs brown, because it is carrying the dam away. The deeper it cuts, the more of the lake can follow.`,
    },
    {
      time: 1500,
      choice: layer("bed_change"),
      text: t`The trickle has become a gap many metres deep. The dam's earth now lies in the valley, and the town is flooded.`,
    },
  ],
  scour: [
    {
      time: 60,
      choice: depth,
      text: t`The same flash flood comes to the village. This time its street is only gravel.`,
    },
    {
      time: 600,
      choice: layer("bed_change"),
      text: t`Where the water speeds up it digs, and where it slows it drops its load. Under muddy water, the ground may be gone.`,
    },
  ],
  plant: [
    {
      time: 60,
      choice: depth,
      text: t`A dam has failed. In the path of its flood stands a tank that holds 50 tonnes of solvent.`,
    },
    {
      time: 300,
      choice: layer("final_solvent"),
      text: t`The water has burst the tank, and takes the solvent into the town's streets.`,
    },
    {
      time: 1200,
      choice: layer("ground_solvent"),
      text: t`Most of it has gone down the river. Some is left on the ground, and will be there when people come home.`,
    },
  ],
  dike: [
    {
      time: 1,
      choice: depth,
      text: t`This is a laboratory's channel, seen from above. Water is spilling over a small dike of sand.`,
    },
    {
      time: 10,
      choice: layer("bed_change"),
      text: t`In seconds it has cut into the far slope, and spread the sand along the floor. Real dikes fail in the same way.`,
    },
  ],
  river: [
    {
      time: 4 * HOUR,
      choice: depth,
      text: t`A river crosses a flat plain, and then runs under a city in five great pipes. So far they take all of it.`,
    },
    {
      time: 11 * HOUR,
      choice: depth,
      text: t`Now the pipes are full, and turn red. What they cannot take goes over the top, and down the streets.`,
    },
    {
      time: 23 * HOUR,
      choice: layer("max_depth"),
      text: t`The streets have drained. Maps like this one, for rarer and rarer floods, tell a city where not to build.`,
    },
  ],
  basin: [
    {
      time: 3 * HOUR,
      choice: depth,
      text: t`A great river threatens a city. To lower it, a sluice is opened, and the river pours into a basin of farms and towns.`,
    },
    {
      time: 40 * HOUR,
      choice: dangerTo("adult"),
      text: t`This water is slow, and takes days to cross the basin. But it is too deep to stand in.`,
    },
    {
      time: 90 * HOUR,
      choice: depth,
      text: t`On the fourth day it reaches the far end. People there have had time to leave, if they were told.`,
    },
    {
      time: 125 * HOUR,
      choice: depth,
      text: t`Nearly all of the basin is under water. The city is spared, and those who live here pay for it.`,
    },
  ],
};
