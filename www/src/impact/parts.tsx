// What the sections of the impact panel share.

import type { CriterionInfo } from "floodstep";
import { Fragment } from "preact";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";

/** Those without a value are left out. */
export function Figures({ rows }: { rows: [label: string, value: string | undefined][] }) {
  return (
    <dl>
      {rows
        .filter(([, value]) => value !== undefined)
        .map(([label, value]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

/** The criteria that pass a `test`, as the options of a field. */
export function subjects({ sim }: Flood, test: (criterion: CriterionInfo) => unknown): [string, string][] {
  return sim.criteria.filter(test).map(({ name, label }) => [name, t(label)]);
}
