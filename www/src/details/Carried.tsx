import type { Summary } from "floodstep";
import { t } from "../language/t.ts";
import { figure } from "../ui/format.ts";
import { shownUnit, withUnit } from "../ui/units.ts";

const ROWS = [
  ["initial_kg", t`At the start`],
  ["inflow_kg", t`Brought or spilt`],
  ["eroded_kg", t`Eroded`],
  ["outflow_kg", t`Gone from the map`],
  ["decayed_kg", t`Decayed`],
  ["deposited_kg", t`Left on the ground`],
  ["in_water_kg", t`In the water`],
] as const;

/** A ledger for each pollutant, and each fraction of the sediment. */
export function Carried({ summary: { carried = [] } }: { summary: Summary }) {
  return carried.map((balance, index) => (
    <table key={index} class="figures">
      <caption>{withUnit(t(balance.name), "kg")}</caption>
      <tbody>
        {ROWS.filter(([key]) => balance[key] > 0).map(([key, label]) => (
          <tr key={key}>
            <th scope="row">{label}</th>
            <td>{figure(balance[key] / shownUnit("kg")[1])}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">{t`Relative error`}</th>
          <td>{balance.relative_error.toExponential(0)}</td>
        </tr>
      </tfoot>
    </table>
  ));
}
