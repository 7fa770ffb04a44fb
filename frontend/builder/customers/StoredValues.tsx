/** The fields for the choices and numbers that are stored with a customer's plan. */
import { type Configuration, SELECTION_MAPS } from "../../shared/api-types";
import type { ReadProjectReply } from "../../shared/openapi";
import { api, projectPath } from "../api";
import { isSingleChoice, labelOf } from "../draft/queries";
import type { Block, Option, Variable, WithDoc } from "../draft/types";
import type { Choice } from "../ui/choices";
import type { Binding } from "../ui/Form";
import { NumberField, SelectField } from "../ui/fields";
import { Loaded, useLoad } from "../ui/loading";

interface Props {
  projectId: string;
  selections: Binding<Configuration["selections"]>;
  variables: Binding<Configuration["variables"]>;
}

const UNSET: Choice = ["", "The plan's default"];

function withEntry<T>(map: Record<string, T> | undefined, key: string, value: T | undefined) {
  const { [key]: _, ...others } = map ?? {};
  return value === undefined ? others : { ...others, [key]: value };
}

/** A field for each of the plan's variables and single choices. */
export function StoredValues({ projectId, selections, variables }: Props) {
  const plan = useLoad(() =>
    api<WithDoc<ReadProjectReply>>("GET", projectPath(projectId, "?pictures=false")),
  );
  const isTyped = (it: Block): it is Variable =>
    it.type === "variable" && it.enabled && !it.variableFormula;
  const optionField = (option: Option) => {
    const map = SELECTION_MAPS[option.type];
    const chosen = selections.value[map];
    return (
      <SelectField
        key={option.id}
        label={option.name}
        choices={[UNSET, ...option.variants.map((it): Choice => [it.value, labelOf(it)])]}
        value={String(chosen?.[option.id] ?? "")}
        onChange={(value) =>
          selections.onChange({
            ...selections.value,
            [map]: withEntry(chosen, option.id, value || undefined),
          })
        }
      />
    );
  };
  return (
    <Loaded load={plan}>
      {({ project }) => (
        <div class="field-row pairs">
          {project.pricingBlocks.filter(isTyped).map((it) => (
            <VariableField
              key={it.id}
              variable={it}
              locale={project.settings.locale}
              {...variables}
            />
          ))}
          {project.optionBlocks.filter(isSingleChoice).map(optionField)}
        </div>
      )}
    </Loaded>
  );
}

/** The key under which a variable's value is stored: perhaps a former one, or in other case. */
function storedKey({ variableKey, variableFormerKeys = [] }: Variable, stored: object): string {
  const keys = [variableKey, ...variableFormerKeys].map((key) => key.toLowerCase());
  return Object.keys(stored).find((key) => keys.includes(key.toLowerCase())) ?? variableKey;
}

function VariableField(props: Props["variables"] & { variable: Variable; locale: string }) {
  const { name, variableType: type, variableOptions = [] } = props.variable;
  const key = storedKey(props.variable, props.value);
  const value = props.value[key]?.toString();
  const onChange = (next?: string) =>
    props.onChange(withEntry(props.value, key, next || undefined));
  if (!type || type === "number") {
    return (
      <NumberField
        label={name}
        locale={props.locale}
        unit={props.variable.variableUnit}
        placeholder={props.variable.variableDefaultValue?.toString()}
        value={value}
        onChange={onChange}
      />
    );
  }
  const choices: Choice[] =
    type === "select"
      ? variableOptions.map(({ value = "", label }) => [value, label || value])
      : [
          ["true", "Yes"],
          ["false", "No"],
        ];
  return (
    <SelectField
      label={name}
      choices={[UNSET, ...choices]}
      value={value ?? ""}
      onChange={onChange}
    />
  );
}
