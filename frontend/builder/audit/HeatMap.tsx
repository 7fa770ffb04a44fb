/** The audit's price map: loads prices over two variables and marks the findings on them. */
import { useEffect, useState } from "preact/hooks";
import type { Configuration } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import type * as Api from "../../shared/openapi";
import type { CheckedConfiguration, Finding } from "../../shared/openapi";
import { api } from "../api";
import { useDraft } from "../draft/context";
import { blocksOf } from "../draft/queries";
import { same } from "../draft/same";
import type { Variable } from "../draft/types";
import { customerId, priceEntryChanges } from "../preview/customer";
import { insight } from "../preview/insight";
import { namedChoices } from "../ui/choices";
import { SelectField } from "../ui/fields";
import { Card } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";
import { openExample, openedExample } from "./examples";
import { HeatGrid, type Mark } from "./HeatGrid";

/** The most sizes that the server puts on one axis. It leaves some out of a larger grid. */
const MOST_TICKS = 24;

/** Maps the price over two variables, with everything else as it is in the preview. */
export function HeatMap({ findings }: { findings: Finding[] }) {
  const draft = useDraft();
  const variables = blocksOf(draft.saved.value, "variable").filter(
    (it) => it.enabled && !it.variableFormula && !it.variablePrivate,
  );
  // Kept here, as Show may be pressed before the grid has loaded.
  const [openedEarlier] = useState(openedExample.value);
  const isFollowing = openedExample.value !== openedEarlier && !!openedExample.value?.isCell;
  const [pickedIds, setPickedIds] = useState<string[]>([]);
  useEffect(() => {
    const about = variables.filter(({ id }) => openedExample.value?.blockIds?.includes(id));
    if (about.length) setPickedIds(about.map(({ id }) => id));
  }, [openedExample.value]);
  const picked = pickedIds.flatMap((id) => variables.filter((it) => it.id === id));
  const [across, down] = new Set([...picked, ...variables]);

  const { asked, revision } = insight.value ?? {};
  const body = { ...asked, across: across?.variableKey, down: down?.variableKey };
  const load = useLoad(
    async () => {
      if (!across || !asked) return null;
      const path = `${draft.path}/audit/heat-map`;
      const { heatMap } = await api<Api.DrawHeatMapReply>("POST", path, body);
      return { grid: heatMap, across, down, asked };
    },
    JSON.stringify([body, revision, priceEntryChanges.value]),
  );
  if (!across) return null;

  const pick = (label: string, own: Variable, onPick: (id: string) => string[]) => (
    <div class="label-beside">
      <SelectField
        label={label}
        choices={namedChoices(variables)}
        value={own.id}
        onChange={(id) => setPickedIds(onPick(id))}
      />
    </div>
  );
  const pickers = down && (
    <>
      {pick("Across", across, (id) => [id, id === down.id ? across.id : down.id])}
      {pick("Down", down, (id) => [id === across.id ? down.id : across.id, id])}
    </>
  );
  return (
    <Card
      title="Price map"
      lead={`What ${customerId.value ? "this customer" : "any shopper"} pays today, with tax and any offer, and everything else as in the preview.`}
      actions={pickers}
    >
      <Loaded load={load}>
        {(shown) => shown && <Marked {...shown} {...{ findings, variables, isFollowing }} />}
      </Loaded>
    </Card>
  );
}

interface MarkedProps {
  grid: Api.HeatMap;
  across: Variable;
  down?: Variable;
  asked: Configuration;
  findings: Finding[];
  variables: Variable[];
  isFollowing: boolean;
}

function Marked({ grid, across, down, asked, findings, variables, isFollowing }: MarkedProps) {
  const shown = insight.value?.price?.configuration ?? asked;
  const placeOf = (example: CheckedConfiguration) => ({
    column: indexOf(grid.columns, numberIn(example, across)),
    row: down ? indexOf(grid.rows, numberIn(example, down)) : 0,
  });
  const agrees = (example: CheckedConfiguration, id: string) => {
    const variable = variables.find((it) => it.id === id);
    if (!variable) return same(chosenIn(example, id), chosenIn(shown, id));
    return (
      [across.id, down?.id].includes(id) ||
      numberIn(example, variable) === numberIn(shown, variable)
    );
  };
  // A large grid's map leaves out some sizes, and a mark must not slip to the next one.
  const isOnAxis = (example: CheckedConfiguration, ticks: Api.Tick[], variable?: Variable) => {
    if (!variable || ticks.length < MOST_TICKS) return true;
    const at = numberIn(example, variable);
    return at === numberIn(shown, variable) || ticks.some(({ value }) => Number(value) === at);
  };
  const isOnMap = (example: CheckedConfiguration) =>
    isOnAxis(example, grid.columns, across) && isOnAxis(example, grid.rows, down);
  const onAxes = findings.filter(
    ({ code, blockIds }) =>
      !["unused-block", "dead-option", "table-keys"].includes(code) &&
      blockIds.some((id) => id === across.id || id === down?.id),
  );
  const marks = onAxes
    .filter(({ suspect, blockIds }) => blockIds.every((id) => agrees(suspect, id)))
    .filter((finding) => !finding.cell || isOnMap(finding.suspect))
    .map(({ suspect, message }): Mark => ({ ...placeOf(suspect), message }));
  const open = (x: Decimal, y?: Decimal) => {
    const at = { [across.variableKey]: sent(across, x) };
    if (down && y !== undefined) at[down.variableKey] = sent(down, y);
    const example = { ...asked, customerId: undefined, variables: { ...asked.variables, ...at } };
    openExample({ example, customer: customerId.value });
  };
  return (
    <>
      <HeatGrid
        grid={grid}
        names={[across.name, down?.name]}
        marks={marks}
        current={placeOf(shown)}
        isFollowing={isFollowing}
        onOpen={open}
      />
      {onAxes.length > marks.length && (
        <p class="hint">
          Findings with other choices or sizes are marked once you press their Show.
        </p>
      )}
    </>
  );
}

/** A variable's value in an example, as a float, which is enough for finding a cell. */
function numberIn(example: CheckedConfiguration, variable: Variable): number {
  return Number(example.variables?.[variable.variableKey] ?? variable.variableDefaultValue);
}

function sent(variable: Variable, value: Decimal): Decimal | boolean {
  return variable.variableType === "boolean" ? value === "1" : value;
}

function chosenIn(example: CheckedConfiguration, optionId: string): unknown {
  return Object.values(example.selections ?? {}).find((it) => optionId in it)?.[optionId];
}

/** The first tick that is not below the value, as a grid's "up to" would pick. */
function indexOf(ticks: Api.Tick[], value: number): number {
  const index = ticks.findIndex((tick) => Number(tick.value) >= value);
  return index < 0 ? ticks.length - 1 : index;
}
